package org.invoicerelay.console;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import org.invoicerelay.app.ConsoleSettings;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Actors;
import org.invoicerelay.ledger.People;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter;

/** Who may reach what. Machines show a token and get no session; people sign in. */
@Configuration(proxyBeanMethods = false)
class Security {
    private static final String CONTENT_POLICY =
            "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
    /** Room for a form's other fields and boundaries. */
    private static final long FORM_OVERHEAD = 16_384;

    @Bean
    SignIn signIn(Credentials credentials, Relay relay) {
        return new SignIn(credentials::isPassword, relay.ledger(), relay.clock());
    }

    @Bean
    @Order(1)
    SecurityFilterChain machines(HttpSecurity http, Credentials credentials, Relay relay) {
        return http.securityMatcher("/api/**", "/actuator/**", "/webhooks/**")
                .csrf(csrf -> csrf.disable())
                .logout(logout -> logout.disable())
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(CONTENT_POLICY)))
                .addFilterBefore(bearerToken(credentials, relay.ledger().people()), AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(requests -> requests.requestMatchers(HttpMethod.GET, "/actuator/health")
                        .permitAll()
                        .requestMatchers(HttpMethod.POST, "/webhooks/*")
                        .permitAll()
                        .anyRequest()
                        .authenticated())
                .exceptionHandling(failures -> failures.authenticationEntryPoint((request, response, failure) -> {
                    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
                    response.setStatus(HttpStatus.UNAUTHORIZED.value());
                }))
                .build();
    }

    private static jakarta.servlet.Filter bearerToken(Credentials credentials, People people) {
        return (request, response, chain) -> {
            String header = requireNonNullElse(((HttpServletRequest) request).getHeader(HttpHeaders.AUTHORIZATION), "");
            if (header.regionMatches(true, 0, "Bearer ", 0, 7)) {
                String token = header.substring(7);
                SecurityContextHolder.getContext()
                        .setAuthentication(
                                credentials.isToken(token)
                                        ? Access.asOwner(Actors.API)
                                        : people.withToken(token)
                                                .map(Access::as)
                                                .orElse(null));
            }
            chain.doFilter(request, response);
        };
    }

    @Bean
    @Order(2)
    SecurityFilterChain people(
            HttpSecurity http, ConsoleSettings settings, OpenIdSignIn openId, ConsentReturn consentReturn) {
        openId.addTo(http);
        return http.headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(CONTENT_POLICY))
                        .referrerPolicy(
                                referrer -> referrer.policy(ReferrerPolicyHeaderWriter.ReferrerPolicy.SAME_ORIGIN)))
                .addFilterBefore(uploadGuard(settings.uploadLimit()), CsrfFilter.class)
                .addFilterAfter(consentReturn.filter(), CsrfFilter.class)
                .requestCache(cache -> cache.disable())
                .authorizeHttpRequests(requests -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
                        .permitAll()
                        .requestMatchers("/login", "/console.css", "/icon.svg")
                        .permitAll()
                        .anyRequest()
                        .authenticated())
                .formLogin(form -> form.loginPage("/login")
                        .defaultSuccessUrl("/", true)
                        .failureHandler((request, response, failure) -> response.sendRedirect(request.getContextPath()
                                + (failure instanceof LockedException ? "/login?wait" : "/login?error"))))
                .build();
    }

    /** Looking for the CSRF token would read a whole upload to disk, so who sends it and how much is settled first. */
    private static Filter uploadGuard(long limit) {
        BigDecimal megabytes = BigDecimal.valueOf(limit).divide(BigDecimal.valueOf(1 << 20), 2, RoundingMode.DOWN);
        return (request, response, chain) -> {
            // For the error page, whichever of the checks on size refuses the file.
            request.setAttribute("uploadLimit", megabytes);
            if (request.getDispatcherType() != DispatcherType.REQUEST
                    || !requireNonNullElse(request.getContentType(), "")
                            .toLowerCase(Locale.ROOT)
                            .startsWith("multipart/")) {
                chain.doFilter(request, response);
            } else if (SecurityContextHolder.getContext().getAuthentication() == null) {
                ((HttpServletResponse) response)
                        .sendRedirect(((HttpServletRequest) request).getContextPath() + "/login");
            } else if (request.getContentLengthLong() < 0 || request.getContentLengthLong() > limit + FORM_OVERHEAD) {
                ((HttpServletResponse) response).sendError(HttpStatus.CONTENT_TOO_LARGE.value());
            } else {
                chain.doFilter(request, response);
            }
        };
    }
}
