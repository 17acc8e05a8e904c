package org.invoicerelay.provider;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Collections;
import java.util.Currency;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.provider.internal.CustomerIndex;
import org.invoicerelay.provider.internal.TaxCodes;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.settings.Network;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * One set of credentials at one provider: an entry under {@code relay.providers}.
 *
 * @param currency the only currency it bills in; null if it takes any
 * @param options the settings that only this provider type has
 */
public record Account(
        String name,
        Mapping mapping,
        @Nullable URI baseUrl,
        Secret apiKey,
        Secret webhookSecret,
        @Nullable String currency,
        ZoneId zone,
        Limits limits,
        Map<String, String> options,
        Network network,
        Secret refreshToken) {
    private static final String LOOK_FIRST = "look-first";
    private static final String PER_DAY = "requests-per-day";
    private static final String CREATE_CUSTOMERS = "create-customers";

    public Account(
            String name,
            Mapping mapping,
            @Nullable URI baseUrl,
            Secret apiKey,
            Secret webhookSecret,
            @Nullable String currency,
            ZoneId zone,
            Limits limits,
            Map<String, String> options,
            Network network) {
        this(name, mapping, baseUrl, apiKey, webhookSecret, currency, zone, limits, options, network, Secret.NONE);
    }

    public Account(
            String name,
            Mapping mapping,
            @Nullable URI baseUrl,
            Secret apiKey,
            Secret webhookSecret,
            @Nullable String currency,
            ZoneId zone,
            Limits limits,
            Map<String, String> options) {
        this(name, mapping, baseUrl, apiKey, webhookSecret, currency, zone, limits, options, Network.usual());
    }

    /**
     * @param requestsPerSecond 0 for no limit
     * @param addressRequestsPerSecond the same, for all of its type's accounts at one server together
     */
    public record Limits(
            int maxInFlight,
            double requestsPerSecond,
            Duration timeout,
            int maxAttempts,
            Duration settleTime,
            Duration resendWindow,
            boolean pausesOnMismatch,
            double addressRequestsPerSecond) {
        public Limits(
                int maxInFlight, double requestsPerSecond, Duration timeout, int maxAttempts, Duration settleTime) {
            this(maxInFlight, requestsPerSecond, timeout, maxAttempts, settleTime, usualWindow(settleTime), false, 0);
        }

        private static Duration usualWindow(Duration settleTime) {
            return Collections.max(List.of(Duration.ofHours(1), settleTime.multipliedBy(2)));
        }
    }

    static Account read(String name, Mapping mapping, Section settings) {
        ProviderFile.Defaults defaults = mapping.file().defaults();
        double rate = rate(settings, "requests-per-second", defaults.requestsPerSecond());
        double ofAddress = defaults.addressRequestsPerSecond();
        Duration settleTime = settings.duration("settle-time", Duration.ofSeconds(60));
        Limits limits = new Limits(
                settings.integer("max-in-flight", defaults.maxInFlight().orElse(4), 1, 512),
                rate,
                settings.positiveDuration("timeout", Duration.ofSeconds(30)),
                settings.integer("max-attempts", 6, 1, 1000),
                settleTime,
                settings.duration("resend-window", Limits.usualWindow(settleTime)),
                settings.flag("pause-on-mismatch", false),
                // Whoever raises an account's limit knows their server better than the default does.
                rate(
                        settings,
                        "address-requests-per-second",
                        rate == 0 || ofAddress == 0 ? 0 : Math.max(rate, ofAddress)));
        return new Account(
                name,
                mapping,
                settings.url("base-url"),
                settings.secret("api-key"),
                settings.secret("webhook-secret"),
                currency(mapping, settings),
                settings.parsed(
                        "time-zone",
                        ZoneId.of(defaults.timeZone().orElse("UTC")),
                        ZoneId::of,
                        "a zone such as Asia/Bangkok"),
                limits,
                options(mapping, settings),
                Network.read(settings),
                mapping.auth().needsConsent() ? settings.secret("refresh-token") : Secret.NONE);
    }

    private static double rate(Section settings, String key, double usual) {
        double rate = settings.parsed(key, usual, Double::valueOf, "a number");
        if (!Double.isFinite(rate) || rate < 0) {
            throw settings.refuse(key, "must be 0 (no limit) or more");
        }
        return rate;
    }

    private static @Nullable String currency(Mapping mapping, Section settings) {
        String only = mapping.file().currency().orElse("");
        String currency = settings.parsed(
                "currency",
                only,
                code -> Currency.getInstance(code.toUpperCase(Locale.ROOT)).getCurrencyCode(),
                "an ISO 4217 code");
        if (!only.isEmpty() && !only.equals(currency)) {
            throw settings.refuse("currency", "must be " + only + ": " + mapping.type() + " bills in no other");
        }
        return currency.isEmpty() ? null : currency;
    }

    private static Map<String, String> options(Mapping mapping, Section settings) {
        Map<String, String> options = new LinkedHashMap<>();
        for (Map.Entry<String, ProviderFile.Setting> option :
                mapping.file().settings().entrySet()) {
            ProviderFile.Setting declared = option.getValue();
            String value = Optional.ofNullable(settings.text(option.getKey()))
                    .orElse(Operation.nullIfEmpty(declared.defaultValue()));
            if (value == null) {
                continue;
            }
            if (!value.matches(declared.pattern().orElse(".*"))) {
                throw settings.refuse(
                        option.getKey(),
                        "is " + Words.quote(value) + ", not "
                                + declared.expects()
                                        .orElse("of the form "
                                                + declared.pattern().orElse("")));
            }
            options.put(option.getKey(), value);
        }
        for (String key : mapping.auth().settings()) {
            Optional.ofNullable(settings.text(key)).ifPresent(value -> options.put(key, value));
        }
        TaxCodes.read(mapping, settings, options);
        if (mapping.file().canCreateCustomers() && settings.flag(CREATE_CUSTOMERS, false)) {
            options.put(CREATE_CUSTOMERS, "true");
        }
        if (mapping.file().customers().isPresent() && settings.flag(CustomerIndex.MATCH_BY_EMAIL, false)) {
            options.put(CustomerIndex.MATCH_BY_EMAIL, "true");
        }
        int daily = settings.integer(PER_DAY, mapping.file().defaults().requestsPerDay(), 0, Integer.MAX_VALUE);
        if (daily > 0) {
            options.put(PER_DAY, Integer.toString(daily));
        }
        if (settings.text(LOOK_FIRST) != null) {
            options.put(LOOK_FIRST, Boolean.toString(settings.flag(LOOK_FIRST, false)));
        }
        for (String key : mapping.auth().addresses()) {
            Optional.ofNullable(settings.url(key)).ifPresent(url -> options.put(key, url.toString()));
        }
        return options;
    }

    /** Refuses an account that lacks what a real request needs. A dry run needs none of it. */
    public void requireComplete() {
        require(mapping.file().requiredSettings());
    }

    /** The same without the provider's own settings, whose valid values a person may learn only by connecting. */
    public void requireConnectable() {
        require(List.of());
    }

    private void require(List<String> ownSettings) {
        List<String> guesses = mapping.guesses();
        if (!guesses.isEmpty()) {
            throw new Refusal(mapping.type() + " is unfinished: check what is marked " + Mapping.GUESS
                    + ", and remove each mark. " + Words.count(guesses.size(), "mark") + " left, the first at "
                    + guesses.get(0));
        }
        processor();
        for (String key : Stream.of(
                        List.of("base-url"),
                        ownSettings,
                        mapping.auth().usesTokens() ? mapping.auth().settings() : List.<String>of())
                .flatMap(List::stream)
                .toList()) {
            boolean given = switch (key) {
                case "base-url" -> baseUrl != null;
                case "currency" -> currency != null;
                default -> options.containsKey(key);
            };
            if (!given) {
                throw new Refusal("relay.yaml: relay.providers." + name + "." + key + " is required");
            }
        }
        if (looksFirst(false)
                && mapping.operations().keySet().stream()
                        .allMatch(
                                operation -> LookUp.byReference(this, operation).isEmpty())) {
            throw new Refusal("relay.yaml: relay.providers." + name + ".look-first is on, but " + mapping.type()
                    + " cannot be asked for a reference; set it to false");
        }
        network.requireUsable(requireNonNull(baseUrl));
        if (!apiKey.reveal().matches(mapping.auth().isBasic() ? "\\P{Cc}+" : "[ -~]+")) {
            throw new Refusal("relay.yaml: relay.providers." + name
                    + ".api-key holds a line break or a character that no key has");
        }
    }

    /** Whether the provider is asked for each new reference before anything is created. What relay.yaml says wins. */
    public boolean looksFirst(boolean sinceRecovery) {
        String stated = options.get(LOOK_FIRST);
        return stated == null ? sinceRecovery || mapping.file().defaults().lookFirst() : Boolean.parseBoolean(stated);
    }

    /** 0 for no limit. */
    public long requestsPerDay() {
        return Long.parseLong(options.getOrDefault(PER_DAY, "0"));
    }

    public boolean createsCustomers() {
        return options.containsKey(CREATE_CUSTOMERS);
    }

    /** The base URL, ready for a path that begins with a slash. */
    public String root() {
        return String.valueOf(baseUrl).replaceFirst("/+$", "");
    }

    /** Equal for the accounts of one type at one server. */
    public String server() {
        return mapping.type() + " " + (baseUrl == null ? "" : baseUrl.getAuthority());
    }

    /** The text with each {@code {setting}} replaced by this account's value. */
    public String fill(String text) {
        String filled = text;
        for (Map.Entry<String, String> option : options.entrySet()) {
            filled = filled.replace("{" + option.getKey() + "}", Words.oneLine(option.getValue()));
        }
        return filled;
    }

    public MappingProcessor processor() {
        return mapping.processor();
    }

    public Operation operationOf(Document document) {
        return mapping.operation(document.identity().operation());
    }
}
