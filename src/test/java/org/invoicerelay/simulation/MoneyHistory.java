package org.invoicerelay.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.app.Cancelling;
import org.invoicerelay.app.Completion;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.StopSignal;
import org.invoicerelay.app.internal.Approving;
import org.invoicerelay.document.State;
import org.invoicerelay.intake.Input;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.ReceivablesReport;
import org.invoicerelay.monthend.Resubmission;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.settings.Home;

/**
 * One seeded run of clerks and approvers who bill, credit, void and reprice, while customers pay and somebody edits at the
 * provider. Nothing above a limit or a role may be sent unapproved, and after a sync receivables must be the provider's.
 */
public final class MoneyHistory {
    private static final int STEPS = 18;
    private static final int BATCH_LIMIT = 900;
    private static final int DOCUMENT_LIMIT = 500;

    private final Random random;
    private final Counterparty provider;
    private final Relay relay;
    private final Engine engine;
    private final Story story;
    private final List<Submitted> submitted = new ArrayList<>();
    /** The references that have waited for approval, and that no approver has seen since. */
    private final Set<String> unapproved = new HashSet<>();

    private int names;
    private int writesChecked;

    private record Row(String operation, String reference, String target, int amount) {
        boolean caused(Shop.Write write) {
            return operation.equals(write.operation())
                    && (operation.endsWith(".create") ? reference : target).equals(write.reference())
                    && (amount == 0 || amount == write.amount().intValue());
        }
    }

    private static final class Submitted {
        Batch batch;
        Role role;
        List<Row> rows;
        boolean approved;
        /** Whether it repeated a row that was waiting for approval. */
        boolean repeatsAwaited;

        int sent;
    }

    private MoneyHistory(Random random, Story story, Counterparty provider, Relay relay, Engine engine) {
        this.random = random;
        this.story = story;
        this.provider = provider;
        this.relay = relay;
        this.engine = engine;
    }

    /** Gives how often each act was done. Every seventh seed runs on PostgreSQL. */
    public static Map<String, Integer> play(long seed, Path home, boolean busy) {
        try (Rig rig = seed % 7 == 0 ? new Rig(home).usePostgres() : new Rig(home)) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            Story story = new Story();
            Counterparty provider = busy
                    ? new BusyCounterparty(seed, rig, random, story)
                    : new ShopCounterparty(rig, new Shop(rig), random, story);
            rig.write("relay.yaml", """
        relay:
          providers:
            acme: %s
          approval: {batch-above: {EUR: %2$d, GBP: %2$d}, document-above: {EUR: %3$d, GBP: %3$d}}
          ledger: {url: '%4$s'}
        """.formatted(
                            provider.settings(),
                            BATCH_LIMIT,
                            DOCUMENT_LIMIT,
                            rig.isOnPostgres() ? rig.ledger().url() : ""));
            try (Relay relay = new Relay(new Home(home), Clock.systemUTC())) {
                relay.requireReady();
                try (Engine engine = Engine.start(relay, relay.accounts(), Engine.Mode.SEND)) {
                    return new MoneyHistory(random, story, provider, relay, engine).play(seed);
                }
            }
        }
    }

    private Map<String, Integer> play(long seed) {
        List<Runnable> acts = List.of(
                this::submit,
                this::submit,
                this::submit,
                this::submit,
                this::sendAgain,
                this::approve,
                this::approve,
                this::cancel,
                this::cancelPart,
                this::cancelPart,
                this::submitWithdrawn,
                this::submitWithdrawn,
                provider::edit,
                provider::edit,
                this::sync);
        try {
            submit(
                    Role.APPROVER,
                    Stream.of(new Row("invoice.create", "I0", "", 300), new Row("recurring.create", "P0", "", 200))
                            .filter(row -> provider.has(row.operation))
                            .toList());
            deliver();
            for (int step = 0; step < STEPS; step++) {
                pick(acts).run();
                deliver();
            }
            sync();
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(
                    "seed " + seed + " (money): " + e.getMessage() + "\n" + String.join("\n", story.told), e);
        }
        return story.acts;
    }

    private void submit() {
        submit(
                pick(List.of(Role.CLERK, Role.CLERK, Role.APPROVER)),
                Stream.generate(this::newRow)
                        .filter(row -> provider.has(row.operation))
                        .limit(1 + random.nextInt(3))
                        .toList());
    }

    private Row newRow() {
        int amount = pick(List.of(100, 100, 400, 700)) + ++names;
        String invoice = pick(referencesOf("invoice.create"));
        String plan = provider.has("recurring.create") ? pick(referencesOf("recurring.create")) : "";
        return switch (random.nextInt(10)) {
            case 0 -> new Row("recurring.create", "P" + names, "", amount);
            case 1 -> new Row("recurring.update", "U" + names, plan, amount);
            case 2 -> new Row("recurring.bill_now", "B" + names, plan, 0);
            case 3 -> new Row("invoice.void", "V" + names, invoice, 0);
            case 4 -> new Row("invoice.pay", "Y" + names, invoice, amount / 3);
            case 5, 6 -> new Row("credit_note.create", "C" + names, random.nextInt(4) == 0 ? "" : invoice, amount / 2);
            default -> new Row("invoice.create", "I" + names, "", amount);
        };
    }

    private List<String> referencesOf(String operation) {
        return submitted.stream()
                .flatMap(one -> one.rows.stream())
                .filter(row -> row.operation.equals(operation))
                .map(Row::reference)
                .toList();
    }

    /** Some of an earlier file, with a row corrected or not. */
    private void sendAgain() {
        story.did("send again");
        List<Row> rows = new ArrayList<>(pick(submitted).rows);
        Row first = rows.remove(random.nextInt(rows.size()));
        if (random.nextBoolean()) {
            rows.clear();
        }
        rows.add(
                first.amount > 0 && random.nextBoolean()
                        ? new Row(first.operation, first.reference, first.target, 10 + ++names)
                        : first);
        submit(pick(List.of(Role.CLERK, Role.APPROVER)), rows);
    }

    private void submit(Role role, List<Row> rows) {
        Submitted one = new Submitted();
        one.role = role;
        one.rows = rows;
        one.repeatsAwaited = awaited().stream()
                .flatMap(other -> other.rows.stream())
                .anyMatch(
                        old -> rows.stream().anyMatch(row -> row.reference.equals(old.reference) && !isDelivered(row)));
        rows.forEach(row -> story.did(row.operation));
        if (random.nextInt(5) == 0) {
            provider.loseNextReply();
        }
        List<Map<String, String>> cells = rows.stream()
                .map(row -> provider.row(row.operation, row.reference, row.target, row.amount))
                .toList();
        Input input = Input.of(
                "month",
                List.copyOf(cells.get(0).keySet()),
                cells.stream().map(row -> List.copyOf(row.values())).toList(),
                Profile.none());
        one.batch = relay.intake()
                .on(new Admission.Terms(role.word(), false, List.of(), role))
                .storeRows("console", input)
                .orElseThrow();
        admitted(one);
        story.told.add(role + " submits " + one.batch.name() + " " + rows + ": " + one.batch.approvalReason());
        if (rows.stream().allMatch(this::isDelivered)) {
            assertThat(one.batch.approvalReason())
                    .as("copies of what was delivered need no approval")
                    .isNull();
        }
    }

    private void admitted(Submitted one) {
        submitted.add(one);
        relay.sequencer().advance();
        if (one.batch.awaitsApproval()) {
            unapproved.addAll(pendingIn(one).stream()
                    .filter(Entry::holder)
                    .map(entry -> entry.identity().reference())
                    .toList());
        }
    }

    private List<Entry> pendingIn(Submitted one) {
        return relay.ledger().documents().search(new Documents.Search(one.batch.id(), State.PENDING, "", 0, 100));
    }

    private void cancelPart() {
        if (!awaited().isEmpty()) {
            Entry cancelled = pick(pendingIn(pick(awaited())));
            story.did("cancel a part");
            story.told.add(cancelled.identity().reference());
            new Cancelling(relay, "boss").documents(List.of(cancelled.id()));
        }
    }

    private void submitWithdrawn() {
        List<Submitted> candidates = submitted.stream()
                .filter(one -> !relay.ledger()
                        .withdrawals()
                        .notSubmittedSince(one.batch)
                        .isEmpty())
                .toList();
        if (!candidates.isEmpty()) {
            Submitted earlier = pick(candidates);
            Submitted one = new Submitted();
            one.role = Role.CLERK;
            one.batch = new Resubmission(relay, earlier.batch)
                    .submit("console", new Admission.Terms("clerk", false, List.of(), one.role));
            one.rows = earlier.rows.stream()
                    .filter(row -> relay.ledger().documents().withReference(row.reference).stream()
                            .anyMatch(copy -> copy.batchId() == one.batch.id()))
                    .toList();
            story.did("submit the withdrawn");
            story.told.add(one.batch.name() + " " + one.rows + ": " + one.batch.approvalReason());
            admitted(one);
        }
    }

    private boolean isDelivered(Row row) {
        return relay.ledger().documents().withReference(row.reference).stream()
                .anyMatch(entry -> entry.state() == State.DELIVERED);
    }

    private List<Submitted> awaited() {
        Set<Long> ids =
                relay.ledger().approvals().awaited().stream().map(Batch::id).collect(Collectors.toSet());
        return submitted.stream().filter(one -> ids.contains(one.batch.id())).toList();
    }

    private void approve() {
        awaited().stream().findFirst().ifPresent(one -> {
            story.did("approve");
            story.told.add(one.batch.name());
            one.approved = true;
            pendingIn(one).forEach(entry -> unapproved.remove(entry.identity().reference()));
            new Approving(relay, "boss").batch(relay.ledger().batches().named(one.batch.name()));
        });
    }

    private void cancel() {
        awaited().stream().findFirst().ifPresent(one -> {
            story.did("cancel");
            relay.ledger().withdrawals().cancelBatch(one.batch, "boss");
        });
    }

    /** Sends whatever may be sent, and then holds each new write at the provider against who allowed it. */
    private void deliver() {
        relay.sequencer().advance();
        List<Long> pending = submitted.stream()
                .map(one -> one.batch.id())
                .filter(batch -> !relay.ledger().batches().busyAccounts(batch).isEmpty())
                .toList();
        if (pending.size() > awaited().size()) {
            new Completion(relay, engine, new StopSignal()).finish(Remit.ofBatches(pending), () -> {});
        }
        List<Shop.Write> writes = provider.writes();
        for (; writesChecked < writes.size(); writesChecked++) {
            check(writes.get(writesChecked));
        }
        assertThat(writes.stream()
                        .filter(write -> write.operation().endsWith(".create"))
                        .map(Shop.Write::reference))
                .as("what was created")
                .doesNotHaveDuplicates();
    }

    private void check(Shop.Write write) {
        List<Submitted> askers = submitted.stream()
                .filter(one -> one.rows.stream().anyMatch(row -> row.caused(write)))
                .toList();
        assertThat(askers).as("those who asked for %s", write).isNotEmpty();
        assertThat(askers.stream().flatMap(one -> one.rows.stream()).filter(row -> row.caused(write)))
                .as("%s needed approval once, and has not had it", write)
                .anyMatch(row -> !unapproved.contains(row.reference));
        if (askers.stream().anyMatch(one -> one.approved)) {
            return;
        }
        boolean givesUpMoney = write.operation().matches("credit_note.create|invoice.void");
        int stake = write.operation().matches("invoice.(void|pay)")
                ? 0
                : write.amount().intValue();
        // An approver has agreed to a new price, and so to each bill of the plan at that price.
        boolean priceWasApproved = write.operation().equals("recurring.bill_now")
                && submitted.stream()
                        .anyMatch(one -> one.approved
                                && askers.get(0).batch.id() < one.batch.id()
                                && one.rows.stream().anyMatch(row -> row.amount == stake));
        Submitted allowed = askers.stream()
                .filter(one -> !one.repeatsAwaited && (one.role == Role.APPROVER || !givesUpMoney))
                .filter(one -> priceWasApproved || (stake <= DOCUMENT_LIMIT && one.sent + stake <= BATCH_LIMIT))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> new AssertionError(write + " was sent without the approval that it needs"));
        allowed.sent += stake;
    }

    private void sync() {
        story.did("sync");
        provider.sync(
                () -> engine.sync().run(account -> true).orElseThrow(),
                () -> relay.ledger().payments().delivered("acme", "invoice.create", Instant.now(), 0, 1000));
        Map<String, Integer> theirs = provider.owed();
        for (LocalDate day : Arrays.asList(null, LocalDate.now(ZoneOffset.UTC).plusDays(1))) {
            ReceivablesReport report = ReceivablesReport.on(relay, day);
            Map<String, Integer> ours = new TreeMap<>();
            report.forEach(
                    report.select("open", Receivables.Period.ALWAYS, null),
                    row -> ours.merge(
                            provider.keyOf(row.path("reference").asText()),
                            row.path("amount_due").asInt(),
                            Integer::sum));
            assertThat(ours).as("the amounts due, as of %s", day).isEqualTo(theirs);
            assertThat(report.totals(Receivables.Period.ALWAYS)
                            .get(0)
                            .sum("open")
                            .amount()
                            .intValue())
                    .as("their sum, as of %s", day)
                    .isEqualTo(
                            theirs.values().stream().mapToInt(Integer::intValue).sum());
        }
    }

    private <T> T pick(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }
}
