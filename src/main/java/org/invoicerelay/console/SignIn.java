package org.invoicerelay.console;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.invoicerelay.app.internal.SelfService;
import org.invoicerelay.ledger.Actors;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.People;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

/** Checks a person's password, or the shared one. After five failures an address must wait, twice as long after each further one. */
final class SignIn implements AuthenticationProvider {
    private static final int FREE_FAILURES = 5;
    private static final Duration FIRST_WAIT = Duration.ofSeconds(15);
    private static final int MOST_DOUBLINGS = 6;
    private static final Duration FORGET_AFTER = Duration.ofHours(1);

    private final Predicate<String> isSharedPassword;
    private final Ledger ledger;
    private final Clock clock;
    private final List<Failure> failures = new ArrayList<>();
    private @Nullable String hashOfNobody;

    private record Failure(String address, Instant at) {}

    SignIn(Predicate<String> isSharedPassword, Ledger ledger, Clock clock) {
        this.isSharedPassword = isSharedPassword;
        this.ledger = ledger;
        this.clock = clock;
    }

    @Override
    public synchronized Authentication authenticate(Authentication attempt) {
        String address = attempt.getDetails() instanceof WebAuthenticationDetails web ? web.getRemoteAddress() : "";
        String name = attempt.getName().isBlank()
                ? "operator"
                : Words.oneLine(Words.shorten(attempt.getName().strip(), 100));
        Instant now = clock.instant();
        failures.removeIf(old -> old.at.plus(FORGET_AFTER).isBefore(now));
        List<Failure> own = failures.stream()
                .filter(failure -> failure.address.equals(address))
                .toList();
        if (own.size() >= FREE_FAILURES
                && now.isBefore(own.get(own.size() - 1)
                        .at
                        .plus(FIRST_WAIT.multipliedBy(1L << Math.min(MOST_DOUBLINGS, own.size() - FREE_FAILURES))))) {
            throw new LockedException("too many failures");
        }
        String password = String.valueOf(attempt.getCredentials());
        boolean shared = isSharedPassword.test(password);
        Optional<Authentication> accepted = shared
                ? Optional.of(Access.asOwner(Actors.withSharedPassword(name)))
                : personWith(name, password).map(Access::as);
        if (accepted.isEmpty()) {
            failures.add(new Failure(address, now));
            throw new BadCredentialsException("wrong password");
        }
        // A person's own password forgives nothing, or they could guess at the shared one for ever.
        failures.removeIf(failure -> shared && failure.address.equals(address));
        new SelfService(ledger, accepted.get().getName()).recordSignIn("from " + address);
        return accepted.get();
    }

    /** An unknown name takes as long as a known one. */
    private Optional<People.Person> personWith(String name, String password) {
        Optional<People.Person> person = ledger.people().find(name);
        hashOfNobody = hashOfNobody == null ? Passwords.hash(Passwords.random()) : hashOfNobody;
        return Passwords.matches(
                        password, person.map(People.Person::passwordHash).orElse(hashOfNobody))
                ? person
                : Optional.empty();
    }

    @Override
    public boolean supports(Class<?> kind) {
        return UsernamePasswordAuthenticationToken.class.isAssignableFrom(kind);
    }
}
