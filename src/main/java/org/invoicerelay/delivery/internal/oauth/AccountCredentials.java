package org.invoicerelay.delivery.internal.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.delivery.NotSent;
import org.invoicerelay.ledger.Connections;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Auth;
import org.invoicerelay.settings.Secret;
import org.jspecify.annotations.Nullable;

/** What one account shows to its provider just now: its key, or an OAuth 2 access token. */
public final class AccountCredentials {
    private static final int REMEMBERED = 8;

    private final Account account;
    private final Auth auth;
    private final TokenEndpoint endpoint;
    private final OAuthConnection connection;
    private final Clock clock;
    /** The newest first. An older one may still be echoed by a slow reply. */
    private volatile List<Token> tokens = List.of();

    private static final class Token {
        final Tokens value;
        volatile boolean hasWorked;
        volatile boolean refused;

        Token(Tokens value, boolean hasWorked) {
            this.value = value;
            this.hasWorked = hasWorked;
        }

        String access() {
            return value.access().reveal();
        }
    }

    public AccountCredentials(Account account, Connections connections, Clock clock) {
        this.account = account;
        this.auth = account.mapping().auth();
        this.endpoint = new TokenEndpoint(account, clock);
        this.connection = new OAuthConnection(account, connections, clock);
        this.clock = clock;
    }

    public OAuthConnection connection() {
        return connection;
    }

    public String key() throws NotSent {
        return auth.usesTokens()
                ? token()
                : auth.isBasic() ? login() : account.apiKey().reveal();
    }

    /** Without a user name, the key is the name, or else holds both. */
    private String login() {
        String key = account.apiKey().reveal();
        String name = account.options().get("username");
        return name != null ? name + ":" + key : key.contains(":") ? key : key + ":";
    }

    private synchronized String token() throws NotSent {
        Token last = tokens.isEmpty() ? null : tokens.get(0);
        if (last == null || last.refused || last.value.needRenewal(clock.instant())) {
            tokens = Stream.concat(Stream.of(successorOf(last)), tokens.stream())
                    .limit(REMEMBERED)
                    .toList();
        }
        return tokens.get(0).access();
    }

    private Token successorOf(@Nullable Token last) throws NotSent {
        if (!auth.needsConsent()) {
            return new Token(endpoint.forClient(), false);
        }
        // One from the ledger may have ended since it was stored, which says nothing about the account.
        OAuthConnection.Current current = connection.current(last != null && last.refused ? last.access() : null);
        return new Token(current.tokens(), !current.fresh());
    }

    /**
     * Notes what the provider made of a key. True if it refused a token that had worked, so that the next attempt may
     * do better with a new one. That attempt goes through the ledger like any other.
     */
    public boolean hasExpired(@Nullable String key, int status) {
        for (Token token : tokens) {
            if (token.access().equals(key)) {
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

    public String scrub(String text) {
        String clean = text;
        if (auth.usesTokens()) {
            clean = endpoint.login().scrub(text);
        } else if (auth.isBasic()) {
            clean = Secret.of(Base64.getEncoder().encodeToString(login().getBytes(UTF_8)))
                    .scrub(text);
        }
        clean = account.apiKey().scrub(clean);
        for (Token token : tokens) {
            clean = token.value.scrub(clean);
        }
        return clean;
    }
}
