package org.invoicerelay.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.invoicerelay.app.Completion;
import org.invoicerelay.app.Engine;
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
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        description =
                "Delivers files, settles lost replies, writes results and exits. Run again after a crash, it carries on.")
final class SendCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "CSV, TSV, XLSX, XLS or ODS files. They are left where they are.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private ReadingOptions reading = new ReadingOptions();

    @Option(
            names = "--allow-look-alikes",
            description = "Also send a bill that differs from an earlier one only in how its reference is spelt.")
    private boolean allowsLookAlikes;

    SendCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            relay.requireAccounts();
            Profile profile = reading.profile(relay);
            if (files.size() > 1) {
                // One refused file must mean that nothing was sent.
                files.forEach(file -> relay.reader()
                        .read(file, ReadingOptions.nameOf(file), profile)
                        .close());
            }
            relay.requireReady();
            try (Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SEND)) {
                Map<Long, String> origins = store(relay, profile);
                relay.ledger().batches().resume(origins.keySet(), invocation.actor());
                boolean delivered = invocation.finish(relay, engine, Remit.ofBatches(origins.keySet()));
                origins.forEach((batch, origin) -> {
                    if (relay.ledger().batches().tally(batch).pending() == 0) {
                        relay.ledger().batches().forgetOrigin(Completion.SOURCE, origin);
                    }
                });
                return ExitCode.of(delivered);
            }
        }
    }

    /** A file whose batch has not ended is recognised by its bytes and profile, and that batch is taken up again. */
    private Map<Long, String> store(Relay relay, Profile profile) {
        Map<Long, String> origins = new LinkedHashMap<>();
        for (Path file : files) {
            String origin = digestOf(file) + "/" + Digests.of(Json.write(profile.yaml()))
                    + Join.of(file, profile)
                            .map(join -> "/" + digestOf(join.lines()))
                            .orElse("");
            relay.ledger().admission().discardAbandoned();
            forgetIfOver(relay.ledger().batches(), origin);
            Batch batch = relay.intake()
                    .on(new Admission.Terms(invocation.actor(), allowsLookAlikes, List.of()))
                    .storeFile(Completion.SOURCE, origin, file, ReadingOptions.nameOf(file), profile);
            // From here on, Ctrl-C has a batch to mark as stopped.
            invocation.terminal().stop().watch();
            batch.notes().forEach(note -> invocation.terminal().note(batch.fileName() + ": " + note));
            if (allowsLookAlikes) {
                relay.ledger()
                        .interventions()
                        .allowLookAlikes(batch, invocation.actor(), Remit.ofBatches(List.of(batch.id())));
            }
            origins.put(batch.id(), origin);
        }
        return origins;
    }

    private static String digestOf(Path file) {
        try {
            return Files.isRegularFile(file) ? Digests.of(file) : "";
        } catch (IOException e) {
            throw new Refusal(ReadingOptions.nameOf(file) + ": cannot be read: " + Words.cause(e), e);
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
