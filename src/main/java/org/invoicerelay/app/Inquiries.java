package org.invoicerelay.app;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;

/** Reads from providers for a command that may not need to. Camel starts at the first question. */
public final class Inquiries implements Function<Account, Inquiry>, AutoCloseable {
    private final Relay relay;
    private final Map<String, Engine> engines = new HashMap<>();

    public Inquiries(Relay relay) {
        this.relay = relay;
    }

    @Override
    public Inquiry apply(Account account) {
        account.requireComplete();
        if (relay.isEmbedded()) {
            // Overridden routes may need the host's context. The account asks again through it, before it sends.
            throw new Inquiry.Unanswered("the application is starting");
        }
        return engines.computeIfAbsent(
                        account.name(),
                        name -> Engine.start(relay, relay.accounts().only(account::equals), Engine.Mode.ASK))
                .deliveries()
                .inquiry(account.name());
    }

    @Override
    public void close() {
        engines.values().forEach(Engine::close);
    }
}
