package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.invoicerelay.document.Identity;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Refusal;

/** The ledger, and the way to each of its parts. */
public final class Ledger implements AutoCloseable {
    /** The newest format that this release reads, and the one that it writes. */
    public static final int FORMAT = Migrations.LATEST;

    private final Database database;
    private final Clock clock;

    private final Home home;
    private final Vouching vouching;
    private final Journal journal;
    private final NameIndex names = new NameIndex(this);
    private final GroupCommit group = new GroupCommit(this::change);
    private final boolean recovering;

    private Ledger(Database database, Clock clock, Home home, boolean recovering) {
        this.home = home;
        this.vouching = new Vouching(database, home);
        this.journal = new Journal(home);
        journal.keepPrivate();
        this.recovering = recovering;
        this.database = database;
        this.clock = clock;
    }

    public static Ledger open(LedgerSettings settings, Clock clock) {
        return open(settings, false, clock);
    }

    /** @param embedded whether a host application may come to keep its own tables in the same database */
    public static Ledger open(LedgerSettings settings, boolean embedded, Clock clock) {
        Home home = new Home(requireNonNull(settings.defaultFile().getParent()));
        if (settings.isPostgres()) {
            return new Ledger(new PostgresDatabase(settings, embedded), clock, home, false);
        }
        Path file = settings.sqliteFile();
        if (Files.exists(Transfer.markerOf(file))) {
            throw new Refusal(
                    "this ledger was moved to PostgreSQL; set relay.ledger.url, or its invoices could be sent again");
        }
        return new Ledger(new SqliteDatabase(file), clock, home, false);
    }

    public Admission admission() {
        return admission(ApprovalRules.NONE);
    }

    public Admission admission(ApprovalRules rules) {
        return new Admission(this, rules);
    }

    public Batches batches() {
        return new Batches(this);
    }

    public Documents documents() {
        return new Documents(this);
    }

    public Outbox outbox(String account) {
        return outbox(account, ClaimRules.NONE);
    }

    public Outbox outbox(String account, ClaimRules rules) {
        return new Outbox(this, account, rules);
    }

    public Doubts doubts() {
        return new Doubts(this);
    }

    public Interventions interventions() {
        return new Interventions(this);
    }

    public Withdrawals withdrawals() {
        return new Withdrawals(this);
    }

    public Bindings bindings() {
        return new Bindings(this);
    }

    public AccountMoves accountMoves() {
        return new AccountMoves(this);
    }

    /** Works on this ledger though the home folder does not vouch for it. */
    public Recovery recovery(String actor, Predicate<Identity> canBeLookedUp) {
        return new Recovery(new Ledger(database, clock, home, true), home, actor, canBeLookedUp);
    }

    public Vouching vouching() {
        return vouching;
    }

    public Mismatches mismatches() {
        return new Mismatches(this);
    }

    public TakenFiles takenFiles() {
        return new TakenFiles(this);
    }

    public Erasure erasure() {
        return new Erasure(this);
    }

    Journal journal() {
        return journal;
    }

    public Acts acts() {
        return new Acts(this);
    }

    public Attention attention() {
        return new Attention(this);
    }

    public Approvals approvals() {
        return new Approvals(this);
    }

    public Receivables receivables() {
        return new Receivables(this);
    }

    public Customers customers() {
        return new Customers(this);
    }

    public People people() {
        return new People(this);
    }

    NameIndex names() {
        return names;
    }

    public Listeners listeners() {
        return new Listeners(this);
    }

    public Payments payments() {
        return new Payments(this);
    }

    public Conditions conditions() {
        return new Conditions(this);
    }

    public Statistics statistics() {
        return new Statistics(this);
    }

    public SourceItems sourceItems(String source) {
        return new SourceItems(this, source);
    }

    public Optional<Lock> tryLock(String name) {
        return database.tryLock(name);
    }

    public Lock awaitLock(String name) {
        return database.awaitLock(name);
    }

    /** Does a job unless someone else is doing it, and says whether it did. */
    public boolean exclusively(String job, Runnable work) {
        Optional<Lock> lock = tryLock(job);
        try {
            lock.ifPresent(held -> work.run());
            return lock.isPresent();
        } finally {
            lock.ifPresent(Lock::close);
        }
    }

    /** Whether nodes on other machines may share it, and so may lose a lock while they still run. */
    public boolean isShared() {
        return database.isShared();
    }

    public String describe() {
        return database.describe();
    }

    Database database() {
        return database;
    }

    Instant now() {
        return clock.instant();
    }

    <T> T read(Function<Sql, T> work) {
        return database.read(work);
    }

    <T> T write(Function<Transaction, T> work) {
        List<HomeMark.Position> reached = new ArrayList<>(1);
        T written = database.write(sql -> {
            Transaction transaction = new Transaction(sql, clock.instant());
            T result = work.apply(transaction);
            transaction.flush();
            if (transaction.isProgress() && !recovering) {
                reached.add(vouching.count(sql));
                transaction.happenings().store(reached.get(0).progress());
                journal.append(reached.get(0).progress(), transaction.journal());
            }
            return result;
        });
        reached.forEach(vouching::committed);
        return written;
    }

    /** For what many accounts write at once; see {@link GroupCommit}. PostgreSQL takes writers side by side. */
    <T> T writeWithOthers(Function<Transaction, T> work) {
        return isShared() ? write(work) : group.write(work);
    }

    void change(Consumer<Transaction> work) {
        write(transaction -> {
            work.accept(transaction);
            return true;
        });
    }

    @Override
    public void close() {
        database.close();
    }
}
