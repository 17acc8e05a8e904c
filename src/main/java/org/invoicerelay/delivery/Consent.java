package org.invoicerelay.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.net.URI;
import java.net.URISyntaxException;
import java.security.MessageDigest;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder;
import org.apache.hc.core5.net.URIBuilder;
import org.invoicerelay.delivery.internal.oauth.OAuthConnection;
import org.invoicerelay.delivery.internal.oauth.TokenEndpoint;
import org.invoicerelay.delivery.internal.oauth.Tokens;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.internal.file.AuthPart;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;

/** One person's way through a provider's consent page, from its address to the stored tokens. */
public final class Consent {
    private final Account account;
    private final Ledger ledger;
    private final Clock clock;
    private final String redirectUrl;
    private final String state = UUID.randomUUID().toString();

    /** A company at the provider that the consent opens. Its name may be empty. */
    public record Company(String id, String name) {}

    public Consent(Account account, String redirectUrl, Ledger ledger, Clock clock) {
        if (!account.mapping().auth().needsConsent()) {
            throw new Refusal(account.name() + " needs no connection: "
                    + account.mapping().type() + " takes the api-key in its settings");
        }
        account.requireConnectable();
        ledger.connections().requireKey();
        this.account = account;
        this.redirectUrl = redirectUrl;
        this.ledger = ledger;
        this.clock = clock;
    }

    /** The address that the person must open. */
    public String page() {
        AuthPart auth = account.mapping().auth().declared();
        String page =
                account.options().getOrDefault("consent-url", auth.consent().orElse(""));
        return page
                + (page.contains("?") ? "&" : "?")
                + Request.asForm(Json.object()
                        .put("response_type", "code")
                        .put("client_id", account.options().get("client-id"))
                        .put("redirect_uri", redirectUrl)
                        .put("scope", auth.scope())
                        .put("state", state));
    }

    /** Whether an address that the browser was sent to answers this very consent, and not an older or a forged one. */
    public boolean isAnsweredBy(String address) {
        return MessageDigest.isEqual(
                state.getBytes(UTF_8),
                parametersOf(address).getOrDefault("state", "").getBytes(UTF_8));
    }

    /** Exchanges the answer's code for tokens and stores them. Gives the companies that they open, as far as the provider says. */
    public List<Company> complete(String address, String actor) {
        Map<String, String> answer = parametersOf(address);
        if (!isAnsweredBy(address)) {
            throw new Refusal("that address does not answer this request; open the consent page again");
        } else if (!answer.containsKey("code")) {
            throw new Refusal("access was not given (" + answer.getOrDefault("error", "the address has no code")
                    + "), so nothing has changed");
        }
        TokenEndpoint endpoint = new TokenEndpoint(account, clock);
        try {
            Tokens tokens = endpoint.forCode(answer.get("code"), redirectUrl);
            if (tokens.refresh() == null) {
                throw new Refusal(
                        "the provider gave no refresh token, so the connection would not last; check the app's scopes");
            }
            List<Company> companies = companies(answer, endpoint, tokens);
            requireOwnCompany(companies);
            new OAuthConnection(account, ledger.connections(), clock).connect(tokens, actor);
            ledger.conditions().nudge(account.name());
            return companies;
        } catch (NotSent e) {
            throw new Refusal(
                    "the provider gave " + e.getMessage()
                            + "; check client-id, api-key and redirect-url, and connect again",
                    e);
        }
    }

    private List<Company> companies(Map<String, String> answer, TokenEndpoint endpoint, Tokens tokens) {
        AuthPart.Company company = account.mapping().auth().declared().company();
        if (company.list().isEmpty()) {
            return Stream.ofNullable(answer.get(company.parameter()))
                    .map(id -> new Company(id, ""))
                    .toList();
        }
        try {
            Reply reply = endpoint.send(ClassicRequestBuilder.get(URI.create(account.root() + "/")
                            .resolve(company.list().get()))
                    .addHeader("Authorization", "Bearer " + tokens.access().reveal()));
            return reply.json()
                    .valueStream()
                    .map(one -> new Company(
                            one.at(company.id()).asText(),
                            one.at(company.name()).asText()))
                    .filter(one -> !one.id().isEmpty())
                    .toList();
        } catch (NotSent e) {
            // The tokens are good all the same, and doctor shows a wrong company.
            return List.of();
        }
    }

    private void requireOwnCompany(List<Company> companies) {
        String own = account.options().get(account.mapping().auth().companySetting());
        if (own != null
                && !companies.isEmpty()
                && companies.stream().noneMatch(one -> one.id().equalsIgnoreCase(own))) {
            throw new Refusal("access was given to "
                    + companies.stream()
                            .map(one -> (one.id() + " " + one.name()).strip())
                            .collect(joining(", "))
                    + ", but the " + account.mapping().auth().companySetting() + " of " + account.name() + " is " + own
                    + ". Nothing has changed; connect again and choose that company, or correct the setting");
        }
    }

    private static Map<String, String> parametersOf(String address) {
        Map<String, String> parameters = new HashMap<>();
        try {
            new URIBuilder(address.strip(), UTF_8)
                    .getQueryParams()
                    .forEach(pair -> parameters.put(pair.getName(), requireNonNullElse(pair.getValue(), "")));
        } catch (URISyntaxException noAddress) {
            return Map.of();
        }
        return parameters;
    }
}
