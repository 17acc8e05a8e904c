package org.invoicerelay.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;

/**
 * A provider's OAuth 2 server: a consent page, and a new refresh token at every use. A token holds all that is known of
 * it, so it outlives a restart of the sandbox. The setting {@code token-life} is in seconds, and {@code revoked} ends the connection.
 *
 * @param oldTokenSurvives whether a refresh token still works until its successor has been used
 * @param moreInRedirect further parameters for the redirect, each after an ampersand
 */
public record TokenServer(Duration life, boolean oldTokenSurvives, String moreInRedirect) {
    /** Always valid, so that any number of home folders can rehearse without a consent. */
    private static final String SEED = "sandbox-refresh-token";

    private static final Pattern ACCESS = Pattern.compile("Bearer access\\.((?:[0-9a-f]{2})+)\\.(\\d{1,15})\\.\\d+");
    private static final Pattern REFRESH = Pattern.compile("refresh\\.(\\d{1,9})\\.[\\w-]+");

    public static List<String> settings(String address) {
        return List.of(
                "client-id: sandbox-client",
                "refresh-token: " + SEED,
                "token-url: " + address + "/oauth/token",
                "consent-url: " + address + "/oauth/consent");
    }

    public static boolean serves(Incoming request) {
        return request.is("POST oauth/token") || request.is("GET oauth/consent");
    }

    /** The client's secret, which names the sandbox's account. */
    public static String keyOf(Incoming request) {
        String shown = request.header("Authorization");
        Matcher access = ACCESS.matcher(shown);
        if (request.is("GET oauth/consent")) {
            return Sandbox.KEY;
        } else if (request.is("POST oauth/token") && shown.matches("Basic [A-Za-z0-9+/]+=*")) {
            return URLDecoder.decode(
                    new String(Base64.getDecoder().decode(shown.substring(6)), UTF_8).replaceFirst(".*?:", ""), UTF_8);
        }
        return access.matches() ? new String(HexFormat.of().parseHex(access.group(1)), UTF_8) : "";
    }

    public static boolean admits(Incoming request, Books books) {
        Matcher access = ACCESS.matcher(request.header("Authorization"));
        return access.matches()
                && Long.parseLong(access.group(2)) > System.currentTimeMillis()
                && !books.setting("revoked").asBoolean();
    }

    /** The request as it would be with a valid token for the sandbox's account of this key. */
    public static Incoming withToken(Incoming request, String key) {
        String token = "Bearer " + accessToken(key, Duration.ofMinutes(1), 0);
        return new Incoming(
                request.method(),
                request.path(),
                request.query(),
                name -> name.equalsIgnoreCase("Authorization")
                        ? token
                        : request.headers().apply(name),
                request.body());
    }

    private static String accessToken(String key, Duration life, int number) {
        return "access." + HexFormat.of().formatHex(key.getBytes(UTF_8)) + "."
                + (System.currentTimeMillis() + life.toMillis()) + "." + number;
    }

    public Answer answer(Incoming request, Books books) {
        if (request.method().equals("GET")) {
            return consentPage(request.query());
        }
        JsonNode form = request.body();
        int latest = books.setting("latest-token").asInt();
        int shown = numberOf(form.path("refresh_token").asText());
        boolean consents = form.path("grant_type").asText().equals("authorization_code")
                && form.path("code")
                        .asText()
                        .equals(codeFor(form.path("redirect_uri").asText()));
        boolean refreshes = form.path("grant_type").asText().equals("refresh_token")
                && !books.setting("revoked").asBoolean()
                && (form.path("refresh_token").asText().equals(SEED)
                        || shown >= books.setting("oldest-token").asInt());
        if (!consents && !refreshes) {
            return Answer.json(400, Json.object().put("error", "invalid_grant"));
        }
        int next = Math.max(latest, shown) + 1;
        books.set("revoked", false).set("latest-token", next);
        if (shown >= 0) {
            books.set("oldest-token", oldTokenSurvives ? shown : next);
        }
        long seconds = books.setting("token-life").asLong(life.toSeconds());
        return Answer.json(
                200,
                Json.object()
                        .put("access_token", accessToken(keyOf(request), Duration.ofSeconds(seconds), next))
                        .put("refresh_token", "refresh." + next + "." + UUID.randomUUID())
                        .put("token_type", "Bearer")
                        .put("expires_in", seconds));
    }

    private static int numberOf(String refreshToken) {
        Matcher token = REFRESH.matcher(refreshToken);
        return token.matches() ? Integer.parseInt(token.group(1)) : -1;
    }

    private Answer consentPage(Map<String, String> query) {
        String redirect = query.getOrDefault("redirect_uri", "");
        // Intuit takes no IP address, and neither vendor takes plain http anywhere but at localhost.
        if (!redirect.matches("(http://localhost|https://[\\w.-]*[A-Za-z][\\w.-]*)(:\\d+)?(/[\\w./%~-]*)?")
                || !"code".equals(query.get("response_type"))) {
            return Answer.html(400, "This app's request is not valid");
        }
        String back = redirect + "?state=" + URLEncoder.encode(query.getOrDefault("state", ""), UTF_8);
        return new Answer(
                200,
                """
                <!doctype html><html lang="en"><head><title>Allow access</title></head><body><main>
                <h1>Allow Invoice Relay to use the sandbox company?</h1>
                <p><a href="%s">Allow access</a></p><p><a href="%s">Cancel</a></p></main></body></html>
                """.formatted(
                                (back + "&code=" + codeFor(redirect) + moreInRedirect).replace("&", "&amp;"),
                                back + "&amp;error=access_denied"),
                Map.of("Content-Type", "text/html"));
    }

    private static String codeFor(String redirect) {
        return Digests.of(redirect).substring(0, 16);
    }
}
