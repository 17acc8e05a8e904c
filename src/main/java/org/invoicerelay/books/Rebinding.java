package org.invoicerelay.books;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.Binding;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** A person's word on an account whose settings have changed. It is checked where the provider allows. */
public final class Rebinding {
    private final Ledger ledger;
    private final BooksCheck books;
    private final Account account;
    private final Function<Account, Inquiry> inquiries;
    private final String actor;
    private final boolean forced;

    public Rebinding(
            Ledger ledger,
            BooksCheck books,
            Account account,
            Function<Account, Inquiry> inquiries,
            String actor,
            boolean forced) {
        this.ledger = ledger;
        this.books = books;
        this.account = account;
        this.inquiries = inquiries;
        this.actor = actor;
        this.forced = forced;
    }

    /** Each gives what was done, in words. */
    public String toSameBooks() {
        Binding now = books.bindingOf(account);
        if (!forced && shown(account.name()) == BooksCheck.Shown.NOT_THERE) {
            throw new Refusal(
                    now.describe() + " does not show what the ledger delivered to " + account.name()
                            + " last. If this is another company, use --new; if you are sure that it is the same, add --force.");
        }
        ledger.bindings().update(account.name(), now, actor);
        return account.name() + " keeps its documents, and is now " + now.describe() + ".";
    }

    public String toOtherBooks() {
        String name = account.name();
        Binding now = books.bindingOf(account);
        if (!forced && ledger.bindings().of(name).equals(Optional.of(now))) {
            return name + " is bound to " + now.describe()
                    + " already, and nothing was changed. To have all of its documents sent again, add --force.";
        }
        String earlier = forced ? null : earlierBooks(now);
        if (!forced && earlier == null && shown(name) == BooksCheck.Shown.THERE) {
            throw new Refusal(
                    now.describe() + " shows what the ledger delivered to " + name
                            + ", which would be billed again. If the service has moved, use --same; if you are sure that this is another company, add --force.");
        }
        Optional<String> setAside = ledger.accountMoves().changeBooks(name, now, earlier, actor);
        if (earlier != null) {
            ledger.bindings().update(name, now, null);
        }
        return name + " is now " + now.describe()
                + (earlier == null ? "." : ", where it was before, and what it delivered there counts again.")
                + setAside.map(aside -> " Its documents so far stay readable under " + aside + ", and no longer count.")
                        .orElse("");
    }

    /** Going back to production after a rehearsal must not forget production. */
    private @Nullable String earlierBooks(Binding now) {
        return ledger.bindings().all().entrySet().stream()
                .filter(old -> old.getKey().contains(AccountMoves.EARLIER)
                        && old.getValue().isAtSamePlace(now))
                .filter(old -> old.getValue().equals(now) || shown(old.getKey()) != BooksCheck.Shown.NOT_THERE)
                .sorted(Comparator.comparing(old -> !old.getValue().equals(now)))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    private BooksCheck.Shown shown(String name) {
        try {
            return books.shown(account, name, inquiries);
        } catch (Inquiry.Unanswered e) {
            throw new Refusal(
                    account.name() + " could not be asked which company it opens: " + e.getMessage()
                            + ". Try again, or add --force.",
                    e);
        }
    }
}
