package org.invoicerelay.delivery.internal.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.apache.hc.core5.http.io.support.ClassicRequestBuilder;
import org.invoicerelay.delivery.NotSent;
import org.invoicerelay.delivery.Wire;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Asks for an account's OAuth 2 tokens, on a client of its own so that this is never taken for a document's request. */
public record TokenEndpoint(Account account, Clock clock) {
    String address() {
        String declared = account.mapping().auth().declared().oauth2().orElse("");
        return account.options()
                .getOrDefault("token-url", declared.startsWith("/") ? account.root() + declared : declared);
    }

    /** The client's id and secret for basic authentication, as section 2.3.1 of RFC 6749 has them. */
    Secret login() {
        String login = URLEncoder.encode(account.options().getOrDefault("client-id", ""), UTF_8) + ":"
                + URLEncoder.encode(account.apiKey().reveal(), UTF_8);
        return Secret.of(Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }

    Tokens forClient() throws NotSent {
        ObjectNode form = Json.object().put("grant_type", "client_credentials");
        String scope = account.mapping().auth().declared().scope();
        if (!scope.isEmpty()) {
            form.put("scope", scope);
        }
        return ask(form, null);
    }

    Tokens forRefreshToken(Secret token) throws NotSent {
        return ask(Json.object().put("grant_type", "refresh_token").put("refresh_token", token.reveal()), token);
    }

    public Tokens forCode(String code, String redirectUrl) throws NotSent {
        return ask(
                Json.object()
                        .put("grant_type", "authorization_code")
                        .put("code", code)
                        .put("redirect_uri", redirectUrl),
                null);
    }

    private Tokens ask(ObjectNode form, @Nullable Secret refreshToken) throws NotSent {
        ClassicRequestBuilder request = ClassicRequestBuilder.post(address());
        if (account.mapping().auth().declared().client().equals("body")) {
            form.put("client_id", account.options().get("client-id"))
                    .put("client_secret", account.apiKey().reveal());
        } else {
            request.addHeader("Authorization", "Basic " + login().reveal());
        }
        Instant askedAt = clock.instant();
        Reply reply = send(request.setEntity(Request.asForm(form), ContentType.APPLICATION_FORM_URLENCODED));
        if (reply.isSuccess() && reply.json().path("access_token").asText().matches("[!-~]+")) {
            return Tokens.ofReply(reply.json(), askedAt, refreshToken);
        }
        // What a 2xx holds may be a token under another name.
        String words = reply.isSuccess() && !reply.json().has("error")
                ? "the reply has no usable access_token"
                : account.apiKey().scrub(login().scrub(reply.words()));
        throw new NotSent(
                "no token: " + (refreshToken == null ? words : refreshToken.scrub(words)),
                reply.status() < 500 && reply.status() != 429,
                isInvalidGrant(reply.json()));
    }

    /** RFC 6749 puts the code under "error", but some servers nest it. */
    private static boolean isInvalidGrant(JsonNode node) {
        return node.asText().equals("invalid_grant") || node.valueStream().anyMatch(TokenEndpoint::isInvalidGrant);
    }

    public Reply send(ClassicRequestBuilder request) throws NotSent {
        try (CloseableHttpClient client = Wire.client(account.limits().timeout(), account.network())) {
            return client.execute(
                    request.addHeader("Accept", "application/json").build(),
                    response -> Reply.of(response.getCode(), EntityUtils.toString(response.getEntity(), UTF_8), null));
        } catch (IOException e) {
            throw new NotSent("no token: " + Words.cause(e));
        }
    }
}
