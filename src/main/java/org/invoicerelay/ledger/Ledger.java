package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.invoicerelay.document.Identity;
import org.invoicerelay.ledger.internal.corrections.OpenFaults;
import org.invoicerelay.ledger.internal.customers.NameIndex;
import org.invoicerelay.ledger.internal.events.AuditLog;
import org.invoicerelay.ledger.internal.events.PendingEvents;
import org.invoicerelay.ledger.internal.events.Tallies;
import org.invoicerelay.ledger.internal.receivables.ReceivableSums;
import org.invoicerelay.ledger.internal.receivables.TargetUpdates;
import org.invoicerelay.ledger.internal.recovery.Journal;
import org.invoicerelay.ledger.internal.recovery.JournalLines;
import org.invoicerelay.ledger.internal.storage.Database;
import org.invoicerelay.ledger.internal.storage.Migrations;
import org.invoicerelay.ledger.internal.storage.PostgresDatabase;
import org.invoicerelay.ledger.internal.storage.SqliteDatabase;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.settings.Encryption;
import org.invoicerelay.settings.Home;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.support.Refusal;

/** The ledger, and the way to each of its parts. */
public final class Ledger implements AutoCloseable {
    /** The newest format that this release reads, and the one that it writes. */
    public static final int FORMAT = Migrations.LATEST;

    final Store store;
    private final Home home;
    private final Vouching vouching;
    private final Journal journal;
    private final NameIndex names;
    private final Approvals approvals;
    private final Encryption encryption;

    private Ledger(Store store, Home home, Vouching vouching, Journal journal, Encryption encryption) {
        this.store = store;
        this.encryption = encryption;
        this.home = home;
        this.vouching = vouching;
        this.journal = journal;
        this.names = new NameIndex(store);
        this.approvals = new Approvals(store);
    }

    private static Ledger on(Database database, Clock clock, Home home, Secret secretKey) {
        Vouching vouching = new Vouching(database, home);
        Journal journal = new Journal(home);
        // What follows from a change. A credit note's balance is settled before it is summed, and its own event comes
        // before that of its target.
        List<Function<Transaction, ChangeListener>> listeners = List.of(
                OpenFaults::new,
                AuditLog::new,
                Tallies::new,
                PendingEvents::new,
                TargetUpdates::new,
                ReceivableSums::new,
                tx -> new JournalLines(tx, journal));
        return new Ledger(
                new Store(database, clock, listeners, vouching.counter),
                home,
                vouching,
                journal,
                new Encryption(secretKey, home));
    }

    public static Ledger open(LedgerSettings settings, Clock clock) {
        return open(settings, false, clock);
    }

    /** @param embedded whether a host application may come to keep its own tables in the same database */
    public static Ledger open(LedgerSettings settings, boolean embedded, Clock clock) {
        Home home = new Home(requireNonNull(settings.defaultFile().getParent()));
        if (settings.isPostgres()) {
            return on(new PostgresDatabase(settings, embedded), clock, home, settings.secretKey());
        }
        Path file = settings.sqliteFile();
        if (Files.exists(SqliteDatabase.movedMarkerOf(file))) {
            throw new Refusal(
                    "this ledger was moved to PostgreSQL; set relay.ledger.url, or its invoices could be sent again");
        }
        return on(new SqliteDatabase(file), clock, home, settings.secretKey());
    }

    /** Whether it is reached through a pooler under which no lock would hold. Ask before it is opened, which could wait for ever there. */
    public static boolean isPooledByTransaction(LedgerSettings settings) {
        return settings.isPostgres() && !PostgresDatabase.keepsSessions(settings);
    }

    public Admission admission() {
        return admission(ApprovalRules.NONE);
    }

    public Admission admission(ApprovalRules rules) {
        return new Admission(store, rules);
    }

    public Forecast forecast(ApprovalRules rules, Admission.Terms terms) {
        return new Forecast(store, rules, terms);
    }

    public Batches batches() {
        return new Batches(store);
    }

    public Documents documents() {
        return new Documents(store, names);
    }

    public Outbox outbox(String account) {
        return outbox(account, ClaimRules.NONE);
    }

    public Outbox outbox(String account, ClaimRules rules) {
        return new Outbox(store, account, rules);
    }

    public Doubts doubts() {
        return new Doubts(store);
    }

    public Interventions interventions() {
        return new Interventions(store);
    }

    public Withdrawals withdrawals() {
        return new Withdrawals(store);
    }

    public Bindings bindings() {
        return new Bindings(store, vouching);
    }

    public AccountMoves accountMoves() {
        return new AccountMoves(store);
    }

    /** This ledger for the length of a recovery, when it may be changed though the home folder does not match it. */
    public Ledger forRecovery() {
        return new Ledger(store.forRecovery(), home, vouching, journal, encryption);
    }

    public Recovery recovery(String actor, Predicate<Identity> canBeLookedUp) {
        return new Recovery(store.forRecovery(), home, journal, actor, canBeLookedUp);
    }

    public Sequencer sequencer(Sequencer.Objections objections) {
        return new Sequencer(store, objections);
    }

    public Handover handover(Remit remit) {
        return new Handover(store, remit);
    }

    public Attendance attendance() {
        return new Attendance(store);
    }

    public Schedule schedule() {
        return new Schedule(store);
    }

    public Transfer transfer() {
        return new Transfer(store.database());
    }

    public CustomerSearch customerSearch(String customer, String account, boolean withMentions) {
        return new CustomerSearch(store, customer, account, withMentions);
    }

    public Vouching vouching() {
        return vouching;
    }

    public Mismatches mismatches() {
        return new Mismatches(store);
    }

    public TakenFiles takenFiles() {
        return new TakenFiles(store);
    }

    public Erasure erasure() {
        return new Erasure(store, journal);
    }

    public Acts acts() {
        return new Acts(store, documents());
    }

    public Attention attention() {
        return new Attention(store);
    }

    public Approvals approvals() {
        return approvals;
    }

    public Receivables receivables() {
        return new Receivables(store);
    }

    public Customers customers() {
        return new Customers(store);
    }

    /** A ledger that is behind can be connected too, since its recovery asks the providers. */
    public Connections connections() {
        return new Connections(store.forRecovery(), encryption);
    }

    public StoredSetup setup() {
        return new StoredSetup(store, encryption);
    }

    public People people() {
        return new People(store);
    }

    public Listeners listeners() {
        return new Listeners(store);
    }

    public Payments payments() {
        return new Payments(store);
    }

    public Conditions conditions() {
        return new Conditions(store);
    }

    public Statistics statistics() {
        return new Statistics(store);
    }

    public SourceItems sourceItems(String source) {
        return new SourceItems(store, source);
    }

    public Optional<Lock> tryLock(String name) {
        return store.database().tryLock(name);
    }

    public Lock awaitLock(String name) {
        return store.database().awaitLock(name);
    }

    /** Does a job unless someone else is doing it, and says whether it did. */
    public boolean exclusively(String job, Runnable work) {
        return store.database().exclusively(job, work);
    }

    /** Whether nodes on other machines may share it, and so may lose a lock while they still run. */
    public boolean isShared() {
        return store.database().isShared();
    }

    public String describe() {
        return store.database().describe();
    }

    @Override
    public void close() {
        store.database().close();
    }
}
