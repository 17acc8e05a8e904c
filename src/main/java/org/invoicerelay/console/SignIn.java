package org.invoicerelay.console;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.invoicerelay.support.Words;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

/** Checks the password. After five failures an address must wait, twice as long after each further one. */
final class SignIn implements AuthenticationProvider {
    private static final int FREE_FAILURES = 5;
    private static final Duration FIRST_WAIT = Duration.ofSeconds(15);
    private static final int MOST_DOUBLINGS = 6;
    private static final Duration FORGET_AFTER = Duration.ofHours(1);

    private final Predicate<String> isPassword;
    private final Clock clock;
    private final Map<String, Failures> byAddress = new HashMap<>();

    private record Failures(int count, Instant last) {
        Instant lockedUntil() {
            return count < FREE_FAILURES
                    ? last
                    : last.plus(FIRST_WAIT.multipliedBy(1L << Math.min(MOST_DOUBLINGS, count - FREE_FAILURES)));
        }
    }

    SignIn(Predicate<String> isPassword, Clock clock) {
        this.isPassword = isPassword;
        this.clock = clock;
    }

    @Override
    public synchronized Authentication authenticate(Authentication attempt) {
        String address = attempt.getDetails() instanceof WebAuthenticationDetails web ? web.getRemoteAddress() : "";
        Instant now = clock.instant();
        byAddress.values().removeIf(old -> old.last.plus(FORGET_AFTER).isBefore(now));
        Failures failures = byAddress.getOrDefault(address, new Failures(0, now));
        if (now.isBefore(failures.lockedUntil())) {
            throw new LockedException("too many failures");
        }
        if (!isPassword.test(String.valueOf(attempt.getCredentials()))) {
            byAddress.put(address, new Failures(failures.count + 1, now));
            throw new BadCredentialsException("wrong password");
        }
        byAddress.remove(address);
        String name = attempt.getName().isBlank()
                ? "operator"
                : Words.oneLine(Words.shorten(attempt.getName().strip(), 60));
        return UsernamePasswordAuthenticationToken.authenticated(name + " (console)", null, List.of());
    }

    @Override
    public boolean supports(Class<?> kind) {
        return UsernamePasswordAuthenticationToken.class.isAssignableFrom(kind);
    }
}
