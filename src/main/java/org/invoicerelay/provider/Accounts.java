package org.invoicerelay.provider;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** The configured accounts. A batch's {@code provider} cell names one, in any letter case. */
public final class Accounts {
    private volatile Map<String, Account> byName = new LinkedHashMap<>();

    private Accounts() {}

    public static Accounts read(Section providers, Catalogue catalogue) {
        Accounts accounts = new Accounts();
        providers.entries().forEach((name, settings) -> {
            String type = settings.text("type", name);
            Mapping mapping = catalogue.mappings().get(type.toLowerCase(Locale.ROOT));
            if (mapping == null) {
                throw settings.refuse(
                        "type",
                        "is " + Words.quote(type) + ", not one of "
                                + String.join(", ", catalogue.mappings().keySet()));
            }
            accounts.add(Account.read(name.toLowerCase(Locale.ROOT), mapping, settings));
        });
        return accounts;
    }

    /** An account a type, with default settings, so that a file can be checked before anything is configured. */
    public static Accounts oneOfEachType(Section providers, Catalogue catalogue) {
        Accounts accounts = new Accounts();
        catalogue
                .mappings()
                .forEach((type, mapping) -> accounts.add(Account.read(type, mapping, providers.section(type))));
        return accounts;
    }

    /** Names are kept in lower case, so that respelling one in relay.yaml cannot hide what the ledger holds for it. */
    private void add(Account account) {
        if (byName.put(account.name(), account) != null) {
            throw new Refusal("relay.yaml: two accounts are named " + account.name());
        }
    }

    public Accounts only(Predicate<Account> wanted) {
        Accounts some = new Accounts();
        all().stream().filter(wanted).forEach(some::add);
        return some;
    }

    /** These with one more, or with this one in place of its namesake. */
    public Accounts with(Account account) {
        Accounts more = only(other -> !other.name().equals(account.name()));
        more.add(account);
        return more;
    }

    /** For accounts that are set up while the process runs. Whoever is going through the old ones is not disturbed. */
    public void replaceWith(Collection<Account> accounts) {
        Accounts next = new Accounts();
        accounts.forEach(next::add);
        byName = next.byName;
    }

    public Collection<Account> all() {
        return byName.values();
    }

    public Set<String> names() {
        return byName.keySet();
    }

    public Optional<Account> find(String name) {
        return Optional.ofNullable(byName.get(name.toLowerCase(Locale.ROOT)));
    }

    public Account named(String name) {
        return find(name)
                .orElseThrow(() ->
                        new Refusal("there is no account " + Words.quote(name) + Words.suggestion(name, names())));
    }
}
