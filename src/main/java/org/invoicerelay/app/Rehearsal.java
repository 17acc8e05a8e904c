package org.invoicerelay.app;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** An account at a sandbox inside this process, for trying files in the console. When it ends, its documents are set aside. */
public final class Rehearsal implements AutoCloseable {
    public static final String ACCOUNT = AccountMoves.REHEARSAL;

    private static final String LOOPBACK = "http://127.0.0.1:";

    private final Relay relay;
    private final Engine engine;
    private volatile @Nullable Sandbox sandbox;
    private @Nullable Lock lock;

    public Rehearsal(Relay relay, Engine engine) {
        this.relay = relay;
        this.engine = engine;
        endAbandoned();
    }

    /** A killed server leaves its rehearsal's invoices in the receivables. */
    private void endAbandoned() {
        if (owns(relay, ACCOUNT) && relay.ledger().bindings().of(ACCOUNT).isPresent()) {
            try (Lock free = relay.ledger().tryLock(ACCOUNT).orElse(null)) {
                if (free != null) {
                    relay.ledger().accountMoves().setAside(ACCOUNT, "serve");
                }
            }
        }
    }

    /** Whether an account is a rehearsal's, running or ended. The address tells it from a real account that once had this name. */
    public static boolean owns(Relay relay, String account) {
        return (account.equals(ACCOUNT) || account.startsWith(ACCOUNT + AccountMoves.EARLIER))
                && !relay.setup().isFromFile(ACCOUNT)
                && relay.ledger().bindings().of(account).stream()
                        .allMatch(binding -> binding.address().startsWith(LOOPBACK));
    }

    public boolean isRunning() {
        return sandbox != null;
    }

    public synchronized void start(String actor) {
        if (sandbox != null) {
            return;
        } else if (relay.accounts().find(ACCOUNT).isPresent()) {
            throw new Refusal("One of your accounts is named " + ACCOUNT + " already.");
        } else if (!relay.settings().sources().isEmpty()) {
            throw new Refusal(
                    "This server takes batches from SFTP or a table, which could be told that a rehearsed invoice was delivered. Rehearse in an empty folder instead.");
        }
        lock = relay.ledger()
                .tryLock(ACCOUNT)
                .orElseThrow(() -> new Refusal("A rehearsal is running on another server. End that one first."));
        Sandbox started;
        try {
            // A process that was killed has left its rehearsal's documents under that name.
            relay.ledger().accountMoves().setAside(ACCOUNT, actor);
            started = Sandbox.start(0);
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
        sandbox = started;
        Map<String, String> settings = Json.textsByKey(relay.home().bundle().readYaml("rehearsal.yaml"));
        settings.put("base-url", LOOPBACK + started.port() + "/" + settings.get("type"));
        settings.put("api-key", Sandbox.KEY);
        relay.setup().rehearse(relay.setup().accountOf(ACCOUNT, settings));
        engine.followSetup();
        relay.ledger().acts().record(actor, "started a rehearsal", ACCOUNT);
    }

    public synchronized void end(String actor) {
        Sandbox running = sandbox;
        if (running != null) {
            relay.setup().rehearse(null);
            engine.followSetup();
            running.close();
            sandbox = null;
            relay.ledger().accountMoves().setAside(ACCOUNT, actor);
            requireNonNull(lock).close();
            relay.ledger().acts().record(actor, "ended a rehearsal", ACCOUNT);
        }
    }

    @Override
    public void close() {
        end("serve");
    }
}
