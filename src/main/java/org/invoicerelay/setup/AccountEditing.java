package org.invoicerelay.setup;

import static java.util.stream.Collectors.joining;

import java.security.Principal;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.Setup;
import org.invoicerelay.books.BooksCheck;
import org.invoicerelay.books.internal.KeptLists;
import org.invoicerelay.delivery.NotSent;
import org.invoicerelay.delivery.RouteInquiry;
import org.invoicerelay.delivery.internal.oauth.OAuthConnection;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.ledger.StoredSetup;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.provider.SettingChoices;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.provider.internal.CodeListReader;
import org.invoicerelay.provider.internal.CompanyZone;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;

/** Adds, tests and changes the accounts that are stored in the ledger. */
public record AccountEditing(Relay relay, Engine engine) {
    /** Where a key is sent. */
    private static final List<String> ADDRESSES = List.of("base-url", "token-url");

    /**
     * What a test showed.
     *
     * @param problem empty if the account works
     * @param choices by setting, what the provider has
     * @param keyFailed whether the provider was asked with the key, and refused it or did not answer
     */
    public record TestResult(
            UserMessage problem, boolean mustConnect, Map<String, List<Remote>> choices, boolean keyFailed) {
        private static final TestResult MUST_CONNECT = new TestResult(UserMessage.EMPTY, true, Map.of(), false);

        private static TestResult ofFailedKey(String problem) {
            return new TestResult(UserMessage.of(problem), false, Map.of(), true);
        }

        public boolean works() {
            return problem.isEmpty() && !mustConnect;
        }
    }

    public List<String> names() {
        return items().map(StoredSetup.Item::name).toList();
    }

    private Stream<StoredSetup.Item> items() {
        return relay.ledger().setup().all().stream()
                .filter(item ->
                        !item.name().equals(Setup.APPROVAL) && !relay.setup().isFromFile(item.name()));
    }

    /** With its keys. */
    public Optional<Map<String, String>> settingsOf(String name) {
        return items().filter(item -> item.name().equals(name)).findFirst().map(item -> {
            Map<String, String> settings = new TreeMap<>(item.settings());
            settings.putAll(relay.ledger().setup().keysOf(item));
            return settings;
        });
    }

    public void add(String name, Map<String, String> typed, Principal admin) {
        if (!Section.isName(name) || name.equals(Rehearsal.ACCOUNT)) {
            throw new Refusal(
                    "The name needs Latin letters, digits, - and _ only, and cannot be " + Rehearsal.ACCOUNT + ".");
        } else if (relay.setup().isFromFile(name) || names().contains(name)) {
            throw new Refusal("There is an account named " + name + " already. Give this one another name.");
        }
        change(name, Map.of(), typed, admin);
    }

    /** @param typed holds a key only to replace the stored one */
    public void change(String name, Map<String, String> old, Map<String, String> typed, Principal admin) {
        boolean moves = ADDRESSES.stream().anyMatch(key -> !Objects.equals(old.get(key), typed.get(key)));
        if (!typed.containsKey("api-key") && (!old.containsKey("api-key") || moves)) {
            throw new Refusal(
                    old.containsKey("api-key")
                            ? "The stored key is never sent to a new address. Type the key again."
                            : "Type the API key or client secret.");
        }
        Map<String, String> settings = new TreeMap<>(typed);
        AccountForm.KEYS.stream().filter(old::containsKey).forEach(key -> settings.putIfAbsent(key, old.get(key)));
        Account account = withPlainErrors(name, () -> relay.setup().accountOf(name, settings));
        Optional<String> lack = lackOf(account);
        // Stored tokens must not go to a new address.
        TestResult result =
                moves && account.mapping().auth().needsConsent() ? TestResult.MUST_CONNECT : test(name, settings);
        boolean isInUse = relay.accounts().find(name).isPresent();
        boolean sameLogin = !moves
                && Stream.concat(Stream.of("api-key"), account.mapping().auth().settings().stream())
                        .allMatch(key -> Objects.equals(old.get(key), settings.get(key)));
        if (isInUse && !sameLogin && lack.isPresent()) {
            throw new Refusal(lack.get());
        }
        if (result.keyFailed && !(isInUse && sameLogin)) {
            throw new Refusal(UserMessage.of("Nothing was saved, because the test did not pass: ", result.problem));
        }
        if (lack.isEmpty()) {
            requireKnownBooks(account);
            Map<String, String> codes = codesAmong(settings, account.mapping());
            requireConfirmedCodes(result, !codes.isEmpty() && !codes.equals(confirmedCodes(account, old)));
            result.choices
                    .getOrDefault(AccountForm.TIME_ZONE, List.of())
                    .forEach(zone -> settings.putIfAbsent(AccountForm.TIME_ZONE, zone.id()));
        } else if (relay.ledger().statistics().ofAccount(name).documents() > 0) {
            throw new Refusal(lack.get());
        }
        Map<String, String> keys = new TreeMap<>(settings);
        keys.keySet().retainAll(AccountForm.KEYS);
        String changes = describe(name, old, settings);
        settings.keySet().removeAll(AccountForm.KEYS);
        relay.ledger().setup().put(name, settings, keys, admin.getName(), changes);
        engine.followSetup();
    }

    /** For the audit log, which names a key that has changed but never shows one. */
    public static String describe(String what, Map<String, String> old, Map<String, String> next) {
        String changes = Stream.concat(old.keySet().stream(), next.keySet().stream())
                .distinct()
                .sorted()
                .filter(key -> !Objects.equals(old.get(key), next.get(key)))
                .map(key -> key
                        + (AccountForm.KEYS.contains(key) ? " (not shown)" : " " + next.getOrDefault(key, "(removed)")))
                .collect(joining(", "));
        return what + ": " + (changes.isEmpty() ? "no change" : changes);
    }

    private void requireKnownBooks(Account account) {
        Accounts all = relay.accounts().with(account);
        try (Engine asking = Engine.start(relay, all.only(account::equals), Engine.Mode.ASK)) {
            new BooksCheck(relay.ledger(), all)
                    .requireAcceptable(account, any -> asking.deliveries().inquiry(account.name()));
        } catch (Refusal e) {
            throw new Refusal(
                    "Nothing was saved, because these settings do not fit the documents that were sent earlier. "
                            + e.message().without(Phrase::asksOperator).onPage().strip()
                            + " For another company, such as your live one after a test, add a new account."
                            + " If the same company has only a new address, do not add one, since it would bill the same files again: define this account in relay.yaml, and run account rebind with --same."
                            + " If the account was lost in a restore, add it under its old name.",
                    e);
        }
    }

    /** An account is used as soon as it is saved, so its codes must be ones that its provider has confirmed, now or earlier. */
    private static void requireConfirmedCodes(TestResult result, boolean codesAreNew) {
        boolean answered = !result.choices.isEmpty();
        if (answered && !result.works()) {
            throw new Refusal(UserMessage.of(result.problem, ". Nothing was saved."));
        } else if (!answered && codesAreNew) {
            throw new Refusal(
                    result.mustConnect
                            ? UserMessage.of(
                                    "Nothing was saved, because the company and its codes can be checked only once"
                                            + " the account is connected. Save without the new ones, connect, and then choose them.")
                            : UserMessage.of(
                                    "Nothing was saved, because the company and its codes could not be checked with the provider: ",
                                    result.problem,
                                    ". Try again when it answers, or leave them as they were."));
        }
    }

    /** Those of an incomplete account were saved without a check. */
    private Map<String, String> confirmedCodes(Account account, Map<String, String> old) {
        Map<String, String> withKey = new TreeMap<>(old);
        withKey.putIfAbsent("api-key", account.apiKey().reveal());
        return old.isEmpty()
                        || lackOf(relay.setup().accountOf(account.name(), withKey))
                                .isPresent()
                ? Map.of()
                : codesAmong(old, account.mapping());
    }

    /** The settings that the provider can confirm from its lists, with the company that they belong to if there are any. */
    private static Map<String, String> codesAmong(Map<String, String> settings, Mapping mapping) {
        Map<String, String> codes = new TreeMap<>(settings);
        codes.keySet()
                .removeIf(key -> (key.startsWith(AccountForm.TAX_CODES + ".")
                                ? mapping.file().taxCodes().flatMap(ProviderFile.TaxCodes::listedBy)
                                : mapping.file().setting(key).flatMap(ProviderFile.Setting::listedBy))
                        .isEmpty());
        String company = mapping.auth().companySetting();
        if (!codes.isEmpty() && settings.containsKey(company)) {
            codes.put(company, settings.get(company));
        }
        return codes;
    }

    public void remove(String name, Principal admin) {
        relay.ledger().setup().removeAccount(name, admin.getName());
        engine.followSetup();
    }

    /** Reads from the provider, as doctor does. */
    public TestResult test(String name, Map<String, String> settings) {
        if (!settings.containsKey("api-key")) {
            return resultOf(
                    "its key cannot be decrypted any more, because the secret key has changed; type it again",
                    Map.of());
        }
        Account account = relay.setup().accountOf(name, settings);
        String company = account.mapping().auth().companySetting();
        Optional<TestResult> unconnected =
                account.mapping().auth().needsConsent() ? testConnection(account) : Optional.empty();
        if (unconnected.isPresent()) {
            return unconnected.get();
        } else if (account.baseUrl() == null || (!company.isEmpty() && !settings.containsKey(company))) {
            return resultOf(lackOf(account).orElse(company + " is missing"), Map.of());
        }
        try (Engine asking =
                Engine.start(relay, relay.accounts().with(account).only(account::equals), Engine.Mode.ASK)) {
            RouteInquiry inquiry = asking.deliveries().inquiry(name);
            Verdict verdict = inquiry.probe();
            if (!(verdict instanceof Verdict.Accepted)) {
                return lackOf(account)
                        .map(lack -> resultOf(lack, Map.of()))
                        .orElseGet(() -> TestResult.ofFailedKey(
                                verdict instanceof Verdict.AccountRefused
                                        ? AccountForm.titleOf(account.mapping()) + " refused the account ("
                                                + verdict.message() + "). Copy the key again, and check the address."
                                        : verdict.message()));
            }
            CodeListReader reader = new CodeListReader(account, inquiry);
            SettingChoices choices = new SettingChoices(account, reader);
            Map<String, List<Remote>> listed = choices.all();
            if (!settings.containsKey(AccountForm.TIME_ZONE)) {
                listed.put(
                        AccountForm.TIME_ZONE,
                        CompanyZone.of(account, inquiry).map(ZoneId::getId).map(Remote::withId).stream()
                                .toList());
            }
            if (relay.accounts().find(name).isPresent()
                    && settingsOf(name).equals(Optional.of(settings))
                    && asking.deliveries().objectionTo(account).isEmpty()) {
                keepLists(account, reader);
            }
            return resultOf(lackOf(account).orElseGet(() -> String.join(". ", choices.faultsAgainst(listed))), listed);
        } catch (Inquiry.Unanswered | Refusal e) {
            return resultOf(lackOf(account).orElse(String.valueOf(e.getMessage())), Map.of());
        }
    }

    /** Empty if the vendor has just given a token for this client id and secret. */
    private Optional<TestResult> testConnection(Account account) {
        OAuthConnection connection = new OAuthConnection(account, relay.ledger().connections(), relay.clock());
        if (!connection.isConnected()) {
            return Optional.of(TestResult.MUST_CONNECT);
        }
        try {
            connection.refreshNow();
            return Optional.empty();
        } catch (NotSent e) {
            if (e.isGrantRefused()) {
                return Optional.of(TestResult.MUST_CONNECT);
            }
            String vendor = AccountForm.titleOf(account.mapping());
            return Optional.of(TestResult.ofFailedKey(
                    e.isAccountRefused()
                            ? vendor + " refused the client id or secret. Copy them again from your app's page there."
                            : vendor + " did not answer (" + e.getMessage() + "). Try again later."));
        }
    }

    /** For the dry run. The list of customers may be long, so it is read only the first time. */
    private void keepLists(Account account, CodeListReader reader) {
        new KeptLists(relay.ledger(), relay.clock())
                .fetchAll(
                        account,
                        relay.ledger()
                                .conditions()
                                .listReadAt(account.name(), Coding.CUSTOMERS)
                                .isEmpty(),
                        reader);
    }

    private static TestResult resultOf(String problem, Map<String, List<Remote>> choices) {
        return new TestResult(UserMessage.of(problem), false, choices, false);
    }

    private static Optional<String> lackOf(Account account) {
        try {
            return withPlainErrors(account.name(), () -> {
                account.requireComplete();
                return Optional.empty();
            });
        } catch (Refusal e) {
            return Optional.ofNullable(e.getMessage());
        }
    }

    /** The same checks serve relay.yaml, and name a setting by its place there. */
    public static <T> T withPlainErrors(String name, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (Refusal e) {
            throw new Refusal(
                    String.valueOf(e.getMessage())
                            .replace("relay.yaml: relay.providers." + name + ".", "")
                            .replace("relay.yaml: relay.approval.", ""),
                    e);
        }
    }
}
