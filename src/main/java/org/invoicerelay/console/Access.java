package org.invoicerelay.console;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.People;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.support.Digests;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Holds every request against its route's role. The role is read anew each time, so that a change or a removal counts at once. */
final class Access implements HandlerInterceptor, WebMvcConfigurer {
    static final String ME = "me";

    /** Those who hold the shared password or the shared token. */
    private static final GrantedAuthority OWNER = new SimpleGrantedAuthority("owner");

    private final People people;

    /** @param named false for the shared password and token */
    public record Me(String name, Role role, boolean named) {
        Admission.Terms terms(boolean allowsLookAlikes) {
            return new Admission.Terms(name, allowsLookAlikes, List.of(), role);
        }

        public boolean isClerk() {
            return role.includes(Role.CLERK);
        }

        public boolean isApprover() {
            return role.includes(Role.APPROVER);
        }

        public boolean isAdmin() {
            return role.includes(Role.ADMIN);
        }
    }

    Access(Relay relay) {
        this.people = relay.ledger().people();
    }

    static Authentication asOwner(String actor) {
        return UsernamePasswordAuthenticationToken.authenticated(actor, null, List.of(OWNER));
    }

    static Authentication as(People.Person person) {
        return UsernamePasswordAuthenticationToken.authenticated(person.name(), null, List.of(stampOf(person)));
    }

    /** Changes with the password, which so ends every session from before. */
    static GrantedAuthority stampOf(People.Person person) {
        return new SimpleGrantedAuthority(Digests.of("stamp " + person.passwordHash()));
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this).excludePathPatterns("/login", "/error", "/webhooks/*");
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
            throws IOException {
        if (!(handler instanceof HandlerMethod route)) {
            return true;
        }
        Authentication signedIn =
                requireNonNull(SecurityContextHolder.getContext().getAuthentication());
        Optional<Me> me = signedIn.getAuthorities().contains(OWNER)
                ? Optional.of(new Me(signedIn.getName(), Role.ADMIN, false))
                : people.find(signedIn.getName())
                        .filter(person -> signedIn.getAuthorities().contains(stampOf(person)))
                        .map(person -> new Me(person.name(), person.role(), true));
        if (me.isEmpty()) {
            request.getSession().invalidate();
            response.sendRedirect(request.getContextPath() + "/login");
            return false;
        }
        request.setAttribute(ME, me.get());
        Role least = Stream.of(
                        route.getMethodAnnotation(Needs.class),
                        route.getBeanType().getAnnotation(Needs.class))
                .filter(Objects::nonNull)
                .map(Needs::value)
                .findFirst()
                .orElse(List.of("GET", "HEAD").contains(request.getMethod()) ? Role.VIEWER : Role.ADMIN);
        if (!me.get().role.includes(least)) {
            throw new ResponseStatusException(
                    HttpStatus.FORBIDDEN,
                    "This needs the role " + least.word() + ", and yours is "
                            + me.get().role.word() + ".");
        }
        return true;
    }
}
