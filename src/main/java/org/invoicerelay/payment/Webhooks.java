package org.invoicerelay.payment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Clock;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.provider.Webhook;
import org.invoicerelay.provider.internal.file.WebhookPart;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** Takes providers' signed notifications. */
public final class Webhooks {
    public static final int LARGEST_BODY = 256 * 1024;

    private final Accounts accounts;
    private final Ledger ledger;
    private final Clock clock;
    private final BiConsumer<Account, String> named;

    public enum Reception {
        ACCEPTED,
        /** Also for an unknown account, so that a stranger learns no names. */
        UNSIGNED,
        MALFORMED
    }

    public Webhooks(Accounts accounts, Ledger ledger) {
        this(accounts, ledger, Clock.systemUTC());
    }

    public Webhooks(Accounts accounts, Ledger ledger, Clock clock) {
        this(accounts, ledger, clock, (account, id) -> {});
    }

    /** @param named is told of each invoice that an event gives only the id of */
    public Webhooks(Accounts accounts, Ledger ledger, Clock clock, BiConsumer<Account, String> named) {
        this.named = named;
        this.clock = clock;
        this.accounts = accounts;
        this.ledger = ledger;
    }

    public Reception receive(String accountName, Function<String, @Nullable String> headers, byte[] body) {
        Account account = accounts.find(accountName)
                .filter(found -> found.webhookSecret().isGiven())
                .orElse(null);
        Webhook webhook = account == null ? null : account.processor().webhook().orElse(null);
        if (account == null
                || webhook == null
                || !webhook.isSigned(
                        body,
                        headers.apply(webhook.header()),
                        account.webhookSecret().reveal(),
                        clock.instant())) {
            return Reception.UNSIGNED;
        }
        JsonNode event = Json.readIfValid(new String(body, UTF_8));
        if (event.isContainerNode()
                && account.mapping().file().webhook().flatMap(WebhookPart::ids).isPresent()) {
            account.mapping().idsNotified(account, event).forEach(id -> named.accept(account, id));
            return Reception.ACCEPTED;
        } else if (!event.isObject()) {
            return Reception.MALFORMED;
        }
        if (webhook.concernsAnInvoice().test(event) && account.processor().isMeantFor(account, event)) {
            Remote invoice = account.mapping().readNotified(event.at(webhook.invoice()));
            if (invoice.id().isEmpty()) {
                return Reception.MALFORMED;
            }
            ledger.payments().notice(account.name(), invoice);
        }
        return Reception.ACCEPTED;
    }
}
