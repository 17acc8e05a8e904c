package org.invoicerelay.app.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.invoicerelay.app.Completion;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Batches;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.profile.Join;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Stores the files of a {@code send}, so that the same command carries on after a crash. */
public final class Sending {
    private final Relay relay;
    private final String actor;
    private final boolean allowsLookAlikes;
    private final Map<Long, String> origins = new LinkedHashMap<>();

    public Sending(Relay relay, String actor, boolean allowsLookAlikes) {
        this.relay = relay;
        this.actor = actor;
        this.allowsLookAlikes = allowsLookAlikes;
    }

    /**
     * A file whose batch has not ended is recognised by its bytes and profile, and that batch is taken up again.
     *
     * @param stored told of the batch as soon as it is in the ledger
     */
    public void store(Path file, String name, Profile profile, Consumer<Batch> stored) {
        String origin = digestOf(file, name) + "/" + Digests.of(Json.write(profile.yaml()))
                + Join.of(file, profile)
                        .map(join -> "/"
                                + digestOf(
                                        join.lines(),
                                        String.valueOf(join.lines().getFileName())))
                        .orElse("");
        relay.ledger().admission().discardAbandoned();
        forgetIfOver(relay.ledger().batches(), origin);
        Batch batch = relay.intake()
                .on(new Admission.Terms(actor, allowsLookAlikes, List.of()))
                .storeFile(Completion.SOURCE, origin, file, name, profile);
        stored.accept(batch);
        if (allowsLookAlikes) {
            new Replaying(relay, actor).lookAlikes(batch, Remit.ofBatches(List.of(batch.id())));
        }
        origins.put(batch.id(), origin);
    }

    /** Has the stored batches delivered, and gives what {@code delivery} answers. */
    public boolean deliver(Predicate<Remit> delivery) {
        Batches batches = relay.ledger().batches();
        batches.resume(origins.keySet(), actor);
        boolean delivered = delivery.test(Remit.ofBatches(origins.keySet()));
        origins.forEach((batch, origin) -> {
            if (batches.tally(batch).pending() == 0) {
                batches.forgetOrigin(Completion.SOURCE, origin);
            }
        });
        return delivered;
    }

    private static String digestOf(Path file, String name) {
        try {
            return Files.isRegularFile(file) ? Digests.of(file) : "";
        } catch (IOException e) {
            throw new Refusal(name + ": cannot be read: " + Words.cause(e), e);
        }
    }

    /** A batch is not taken up if another command has seen it to its end, or if something was withdrawn from it. */
    private static void forgetIfOver(Batches batches, String origin) {
        Optional<Batch> earlier = batches.byOrigin(Completion.SOURCE, origin);
        if (earlier.filter(batch -> batch.finishedAt() != null
                                && batches.busyAccounts(batch.id()).isEmpty())
                        .isPresent()
                || earlier.filter(batch -> batches.tally(batch.id()).count("withdrawn") > 0)
                        .isPresent()) {
            batches.forgetOrigin(Completion.SOURCE, origin);
        }
    }
}
