package org.invoicerelay.books;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.net.URI;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.internal.ProviderTax;
import org.invoicerelay.ledger.AccountMoves;
import org.invoicerelay.ledger.Binding;
import org.invoicerelay.ledger.Bindings;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Readback;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** Holds relay.yaml against what the ledger has bound, and binds what is new. It reads from a provider only after a change. */
public final class BooksCheck {
    private static final int SAMPLES = 3;

    private final Ledger ledger;
    private final Bindings bindings;
    private final Accounts accounts;
    private final String salt;
    private final Map<String, String> unanswered = new ConcurrentHashMap<>();

    /** What an account's present settings show of the objects that some documents made. */
    enum Shown {
        THERE,
        NOT_THERE,
        CANNOT_TELL
    }

    public BooksCheck(Ledger ledger, Accounts accounts) {
        this.ledger = ledger;
        this.bindings = ledger.bindings();
        this.accounts = accounts;
        this.salt = bindings.salt();
    }

    public String ledgerId() {
        return salt;
    }

    Binding bindingOf(Account account) {
        URI url = requireNonNull(account.baseUrl()).normalize();
        boolean usualPort =
                url.getPort() == -1 || url.getPort() == (url.getScheme().equals("https") ? 443 : 80);
        String project = account.options().entrySet().stream()
                .filter(option -> account.mapping()
                                .file()
                                .setting(option.getKey())
                                .filter(ProviderFile.Setting::namesBooks)
                                .isPresent()
                        || account.mapping().operations().values().stream()
                                .anyMatch(operation -> operation.path().contains("{" + option.getKey() + "}")))
                .map(option -> option.getKey() + " " + option.getValue())
                .sorted()
                .collect(joining(", "));
        return new Binding(
                account.mapping().type(),
                url.getScheme() + "://" + url.getHost().toLowerCase(Locale.ROOT)
                        + (usualPort ? "" : ":" + url.getPort()) + url.getPath().replaceFirst("/+$", ""),
                project,
                keyHash(account));
    }

    private String keyHash(Account account) {
        try {
            return Digests.of(salt
                    + account.apiKey().reveal()
                    + account.mapping().auth().settings().stream()
                            .map(key -> "\n" + account.options().get(key))
                            .collect(joining()));
        } catch (Refusal noKeyHere) {
            return "";
        }
    }

    /** A released ledger is taken to belong to the settings with which it is first opened. */
    public void bindReleasedLedger() {
        if (bindings.areAllMissing()) {
            Set<String> inUse = bindings.accountsInUse();
            bindings.bind(accounts.all().stream()
                    .filter(account -> inUse.contains(account.name()) && account.baseUrl() != null)
                    .collect(Collectors.toMap(Account::name, this::bindingOf)));
        }
    }

    /** Refuses any account that opens other books. One whose provider does not answer is left to {@link #objectionTo}. */
    public void requireKnownBooks(Collection<Account> wanted, Function<Account, Inquiry> inquiries) {
        Map<String, Binding> bound = bindings.all();
        List<Account> changed = wanted.stream()
                .filter(account -> !bindingOf(account).equals(bound.get(account.name())))
                .toList();
        if (changed.isEmpty()) {
            return;
        }
        Set<String> inUse = bindings.accountsInUse();
        Set<String> gone = goneAccounts(inUse);
        Map<String, Binding> fresh = new LinkedHashMap<>();
        for (Account account : changed) {
            try {
                if (hasAnythingAtProvider(account, inUse)) {
                    acceptChange(account, bound.get(account.name()), inquiries);
                } else {
                    gone.forEach(old -> refuseIfRenamed(account, old, bound.get(old), inquiries));
                    fresh.put(account.name(), bindingOf(account));
                }
            } catch (Inquiry.Unanswered e) {
                unanswered.put(account.name(), String.valueOf(e.getMessage()));
            }
        }
        bindings.bind(fresh);
    }

    private boolean hasAnythingAtProvider(Account account, Set<String> inUse) {
        return inUse.contains(account.name())
                || !bindings.halfMade(account.name()).isEmpty();
    }

    /** For settings that are not saved yet. An unused account is left for its dispatcher to bind, which may be about to use the old ones. */
    public void requireAcceptable(Account account, Function<Account, Inquiry> inquiries) {
        Set<String> inUse = bindings.accountsInUse();
        if (hasAnythingAtProvider(account, inUse)) {
            requireKnownBooks(List.of(account), inquiries);
            return;
        }
        try {
            goneAccounts(inUse)
                    .forEach(old ->
                            refuseIfRenamed(account, old, bindings.of(old).orElse(null), inquiries));
        } catch (Inquiry.Unanswered e) {
            unanswered.put(account.name(), String.valueOf(e.getMessage()));
        }
    }

    /** Why nothing may be sent to an account, or believed of it, just now. */
    public Optional<UserMessage> objectionTo(Account account, Inquiry inquiry) {
        Optional<Binding> present = Optional.of(bindingOf(account));
        try {
            if (!bindings.of(account.name()).equals(present)) {
                requireKnownBooks(List.of(account), any -> inquiry);
            }
        } catch (Refusal e) {
            return Optional.of(e.message());
        }
        return bindings.of(account.name()).equals(present)
                ? Optional.empty()
                : Optional.of(UserMessage.of(
                        "its new settings could not be checked by reading an object that the ledger knows: "
                                + unanswered.get(account.name())));
    }

    private void acceptChange(Account account, @Nullable Binding known, Function<Account, Inquiry> inquiries) {
        Binding now = bindingOf(account);
        String name = account.name();
        UserMessage waysOn = Phrase.REBIND.with(name);
        if (known != null && !known.isAtSamePlace(now)) {
            throw new Refusal(UserMessage.of(
                    "The documents of " + name + " are in " + known.describe() + ", but its settings now have "
                            + now.describe() + ". ",
                    waysOn));
        } else if (shown(account, name, inquiries) == Shown.NOT_THERE) {
            throw new Refusal(UserMessage.of(
                    "With its present key and address, " + name
                            + " does not show what the ledger delivered to it last. ",
                    waysOn));
        }
        bindings.update(name, now, null);
    }

    private void refuseIfRenamed(
            Account account, String old, @Nullable Binding oldBooks, Function<Account, Inquiry> inquiries) {
        Binding now = bindingOf(account);
        boolean samePlace = oldBooks != null && oldBooks.isAtSamePlace(now);
        boolean setAside = old.contains(AccountMoves.EARLIER);
        if (setAside ? !samePlace : (oldBooks != null && !oldBooks.type().equals(now.type()))) {
            return;
        }
        Shown shown = now.equals(oldBooks) ? Shown.THERE : shown(account, old, inquiries);
        if (shown == Shown.THERE || (samePlace && shown == Shown.CANNOT_TELL)) {
            throw new Refusal(
                    setAside
                            ? UserMessage.of(
                                    account.name() + " opens the company again whose documents were set aside as " + old
                                            + ". ",
                                    Phrase.REBIND_TO_EARLIER.with(account.name()))
                            : UserMessage.of(
                                    account.name() + " seems to open the same company as " + old
                                            + ", which is no longer set up, so its invoices would be sent again. ",
                                    Phrase.RENAME_OR_REBIND.with(old, account.name())));
        }
    }

    private Set<String> goneAccounts(Set<String> inUse) {
        Set<String> gone = new TreeSet<>(inUse);
        gone.addAll(ledger.statistics().accountsWithBacklog());
        gone.removeIf(name -> accounts.find(name).isPresent());
        return gone;
    }

    /** Reads, with an account's present settings, the last objects that the ledger has under a name. */
    Shown shown(Account account, String name, Function<Account, Inquiry> inquiries) {
        Shown shown = Shown.CANNOT_TELL;
        for (Stored sample : bindings.samples(name, SAMPLES)) {
            Readback readback =
                    Readback.of(account, sample.entry().identity().operation()).orElse(null);
            if (readback != null) {
                Collection<Remote> found = readback.find(
                                List.of(requireNonNull(sample.entry().receipt().providerId())),
                                inquiries.apply(account))
                        .values();
                if (found.stream()
                        .anyMatch(remote -> sample.isOutline()
                                ? remote.totalWarning(sample.entry().total()).isEmpty()
                                : mayBe(sample.document(), remote, readback))) {
                    return Shown.THERE;
                }
                shown = (found.isEmpty() && !readback.provesAbsence()) ? shown : Shown.NOT_THERE;
            }
        }
        return shown == Shown.CANNOT_TELL ? draftsShown(account, name, inquiries) : shown;
    }

    /** A draft has no total yet, so its id must do. */
    private Shown draftsShown(Account account, String name, Function<Account, Inquiry> inquiries) {
        Shown shown = Shown.CANNOT_TELL;
        for (Stored draft : bindings.halfMade(name).stream().limit(SAMPLES).toList()) {
            Readback readback = Readback.of(account, draft.entry().identity().operation())
                    .filter(Readback::provesAbsence)
                    .orElse(null);
            if (readback != null) {
                if (!readback.find(List.of(requireNonNull(draft.entry().calls().made())), inquiries.apply(account))
                        .isEmpty()) {
                    return Shown.THERE;
                }
                shown = Shown.NOT_THERE;
            }
        }
        return shown;
    }

    /** Enough to know the company by, though not to settle a doubt. An unconfirmed provider may add a tax. */
    private static boolean mayBe(Document document, Remote remote, Readback readback) {
        return readback.whyNotOurs(document, remote).isEmpty()
                && (!readback.provesAbsence()
                        || ProviderTax.totalWarning(remote, document).isEmpty());
    }
}
