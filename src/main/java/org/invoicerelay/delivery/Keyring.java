package org.invoicerelay.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Auth;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** What one account shows to its provider just now: its key, or an OAuth2 token that is kept in memory alone. */
final class Keyring {
    private static final Duration USUAL_LIFE = Duration.ofHours(1);
    private static final Duration LONGEST_MARGIN = Duration.ofMinutes(1);
    private static final int REMEMBERED = 8;

    private final Account account;
    private final Auth auth;
    /** The newest first. An older one may still be echoed by a slow reply. */
    private volatile List<Token> tokens = List.of();

    private static final class Token {
        final Secret value;
        final long renewAtNanos;
        volatile boolean hasWorked;
        volatile boolean refused;

        Token(String value, Duration life) {
            this.value = Secret.of(value);
            this.renewAtNanos = System.nanoTime()
                    + life.minus(Collections.min(List.of(life.dividedBy(5), LONGEST_MARGIN)))
                            .toNanos();
        }
    }

    Keyring(Account account) {
        this.account = account;
        this.auth = account.mapping().auth();
    }

    String key() throws NotSent {
        return auth.usesTokens()
                ? token()
                : auth.isBasic() ? login() : account.apiKey().reveal();
    }

    /** Without a user name, the key is the name, or else holds both. */
    private String login() {
        String key = account.apiKey().reveal();
        if (auth.usesTokens()) {
            // RFC 6749, section 2.3.1.
            return URLEncoder.encode(account.options().getOrDefault("client-id", ""), UTF_8) + ":"
                    + URLEncoder.encode(key, UTF_8);
        }
        String name = account.options().get("username");
        return name != null ? name + ":" + key : key.contains(":") ? key : key + ":";
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }

    private synchronized String token() throws NotSent {
        if (tokens.isEmpty() || tokens.get(0).refused || System.nanoTime() - tokens.get(0).renewAtNanos > 0) {
            tokens = Stream.concat(Stream.of(fetch()), tokens.stream())
                    .limit(REMEMBERED)
                    .toList();
        }
        return tokens.get(0).value.reveal();
    }

    /** On a client of its own, so that it is never taken for the document's request. */
    private Token fetch() throws NotSent {
        String declared = auth.yaml().path("oauth2").asText();
        ClassicRequestBuilder request = ClassicRequestBuilder.post(account.options()
                        .getOrDefault("token-url", declared.startsWith("/") ? account.root() + declared : declared))
                .addHeader("Accept", "application/json");
        ObjectNode form = Json.object().put("grant_type", "client_credentials");
        Optional.ofNullable(Json.text(auth.yaml().path("scope"))).ifPresent(scope -> form.put("scope", scope));
        if (auth.yaml().path("client").asText().equals("body")) {
            form.put("client_id", account.options().get("client-id"))
                    .put("client_secret", account.apiKey().reveal());
        } else {
            request.addHeader("Authorization", "Basic " + base64(login()));
        }
        Reply reply;
        try (CloseableHttpClient client = Wire.client(account.limits().timeout(), account.network())) {
            reply = client.execute(
                    request.setEntity(Request.asForm(form), ContentType.APPLICATION_FORM_URLENCODED)
                            .build(),
                    response -> Reply.of(response.getCode(), EntityUtils.toString(response.getEntity(), UTF_8), null));
        } catch (IOException e) {
            throw new NotSent("no token: " + Words.cause(e));
        }
        String token = reply.json().path("access_token").asText();
        if (!reply.isSuccess() || !token.matches("[!-~]+")) {
            // What a 2xx holds may be a token under another name.
            throw new NotSent(
                    "no token: " + (reply.isSuccess() ? "the reply has no usable access_token" : scrub(reply.words())),
                    reply.status() < 500 && reply.status() != 429);
        }
        return new Token(
                token,
                Duration.ofSeconds(Math.min(
                        Math.max(1, reply.json().path("expires_in").asLong(USUAL_LIFE.toSeconds())),
                        Duration.ofDays(365).toSeconds())));
    }

    /**
     * Notes what the provider made of a key. True if it refused a token that had worked, so that the next attempt may
     * do better with a new one. That attempt goes through the ledger like any other.
     */
    boolean hasExpired(@Nullable String key, int status) {
        for (Token token : tokens) {
            if (token.value.reveal().equals(key)) {
                if (status == 401) {
                    token.refused = true;
                } else {
                    token.hasWorked = true;
                }
                return status == 401 && token.hasWorked;
            }
        }
        return false;
    }

    String scrub(String text) {
        String clean = account.apiKey()
                .scrub(
                        auth.isBasic() || auth.usesTokens()
                                ? Secret.of(base64(login())).scrub(text)
                                : text);
        for (Token token : tokens) {
            clean = token.value.scrub(clean);
        }
        return clean;
    }
}
