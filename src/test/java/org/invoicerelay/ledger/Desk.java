package org.invoicerelay.ledger;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.UnusedLedger;
import org.invoicerelay.settings.Home;
import org.invoicerelay.settings.SettingsFile;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;

/** A ledger with short ways to put documents in and to see them. */
record Desk(Ledger ledger) implements AutoCloseable {
    static final String ACCOUNT = "acme";

    static Desk open(Path home, boolean postgres) {
        if (!postgres && !Files.exists(home.resolve("ledger.db"))) {
            UnusedLedger.copyTo(home);
        }
        return open(home, postgres ? Postgres.newLedger() : "");
    }

    static Desk open(Path home, String url) {
        try {
            Files.writeString(home.resolve("relay.yaml"), "relay.ledger.url: '" + url + "'");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Desk(Ledger.open(
                LedgerSettings.read(new SettingsFile(new Home(home)).root().section("ledger"), new Home(home)),
                Clock.systemUTC()));
    }

    static Submission submission(String reference, int price) {
        BigDecimal amount = BigDecimal.valueOf(price);
        Document document = new Document(
                new Identity(ACCOUNT, "invoice.create", reference),
                Json.object().put("currency", "EUR"),
                List.of(new Line(
                        "ชา",
                        BigDecimal.ONE,
                        amount,
                        amount,
                        BigDecimal.ZERO,
                        null,
                        BigDecimal.ZERO,
                        null,
                        Json.object())),
                LocalDate.of(2027, 1, 1));
        return new Submission(
                document.identity(),
                List.of(new SourceRow(2, List.of(reference))),
                document,
                document.total(),
                "Çağrı 100%",
                List.of(),
                null,
                "");
    }

    static Event attempt(String kind) {
        return new Event(
                Coded.of(Event.Kind.class, kind),
                Instant.EPOCH,
                Instant.EPOCH,
                null,
                "{\"a\":1}",
                200,
                "{\"b\":2}",
                UserMessage.EMPTY);
    }

    Batch store(Consumer<Admission.Sink> documents) {
        return ledger.admission()
                .store(new Admission.Heading("send", null, "a.csv", List.of("reference"), "{}", List.of()), documents)
                .orElseThrow();
    }

    Batch store(String reference, int price) {
        return store(sink -> sink.add(submission(reference, price), null));
    }

    void sequence() {
        ledger.sequencer((document, column, linked, reply) -> Optional.empty()).advance();
    }

    Lock own() {
        return ledger.tryLock("account:" + ACCOUNT).orElseThrow();
    }

    List<Entry> claim(int wanted, Lock lock) {
        return ledger.outbox(ACCOUNT).recordAndClaim(List.of(), wanted, Remit.ofServe(List.of()), lock).stream()
                .map(Stored::entry)
                .toList();
    }

    void record(Entry claim, Outcome outcome) {
        ledger.outbox(ACCOUNT).record(List.of(new Outbox.Finished(claim, outcome)));
    }

    void deliverAll() {
        try (Lock lock = own()) {
            claim(10_000, lock)
                    .forEach(claim -> record(
                            claim, new Outcome.Delivered(attempt("accepted"), Remote.withId("id-" + claim.id()))));
        }
    }

    List<State> states(String reference) {
        return ledger.documents().withReference(reference).stream()
                .map(Entry::state)
                .toList();
    }

    @Override
    public void close() {
        ledger.close();
    }
}
