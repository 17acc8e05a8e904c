package org.invoicerelay.console;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.app.ConsoleSettings;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.People;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.converter.FormHttpMessageConverter;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.oauth2.client.endpoint.RestClientAuthorizationCodeTokenResponseClient;
import org.springframework.security.oauth2.client.http.OAuth2ErrorResponseErrorHandler;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserRequest;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserService;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.userinfo.DefaultOAuth2UserService;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.http.converter.OAuth2AccessTokenResponseHttpMessageConverter;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** Sign-in through OpenID Connect. The issuer says who someone is; only the ledger says what they may do. */
final class OpenIdSignIn {
    private static final String REGISTRATION = "company";
    private static final String STRANGER = "stranger";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final ConsoleSettings.@Nullable Oidc settings;
    private final Ledger ledger;
    private @Nullable ClientRegistration registration;

    OpenIdSignIn(Relay relay, ConsoleSettings settings) {
        this.settings = settings.oidc();
        this.ledger = relay.ledger();
    }

    void addTo(HttpSecurity http) {
        ConsoleSettings.Oidc oidc = settings;
        if (oidc != null) {
            String secret = oidc.clientSecret().reveal();
            http.oauth2Login(login -> login.loginPage("/login")
                    .defaultSuccessUrl("/", true)
                    .clientRegistrationRepository(id -> id.equals(REGISTRATION) ? registration(oidc, secret) : null)
                    .tokenEndpoint(tokens -> tokens.accessTokenResponseClient(tokenClient()))
                    .userInfoEndpoint(users -> users.oidcUserService(request -> person(oidc, request)))
                    .failureHandler((request, response, failure) -> response.sendRedirect(request.getContextPath()
                            + (failure instanceof OAuth2AuthenticationException refused
                                            && refused.getError().getErrorCode().equals(STRANGER)
                                    ? "/login?stranger"
                                    : "/login?issuer"))));
        }
    }

    /** At first use, so that an issuer that is down keeps no invoice from being sent. */
    private synchronized ClientRegistration registration(ConsoleSettings.Oidc oidc, String secret) {
        if (registration == null) {
            registration = ClientRegistrations.fromOidcIssuerLocation(
                            oidc.issuer().toString())
                    .registrationId(REGISTRATION)
                    .clientId(oidc.clientId())
                    .clientSecret(secret)
                    .scope("openid", "profile", "email")
                    .build();
        }
        return registration;
    }

    private OidcUser person(ConsoleSettings.Oidc oidc, OidcUserRequest request) {
        RestTemplate patient = new RestTemplate(withTimeouts());
        patient.setErrorHandler(new OAuth2ErrorResponseErrorHandler());
        DefaultOAuth2UserService details = new DefaultOAuth2UserService();
        details.setRestOperations(patient);
        OidcUserService users = new OidcUserService();
        users.setOauth2UserService(details);
        OidcUser user = users.loadUser(request);
        People.Person person = Optional.ofNullable(user.getClaimAsString(oidc.claim()))
                .filter(name -> !(oidc.claim().equals("email") && Boolean.FALSE.equals(user.getEmailVerified())))
                .flatMap(ledger.people()::find)
                .orElseThrow(() -> new OAuth2AuthenticationException(STRANGER));
        ledger.acts()
                .record(person.name(), "signed in", "through " + oidc.issuer().getHost());
        return new DefaultOidcUser(List.of(Access.stampOf(person)), user.getIdToken()) {
            @Override
            public String getName() {
                return person.name();
            }
        };
    }

    /** Spring's own clients for the token and the user's details would wait for ever. */
    private static SimpleClientHttpRequestFactory withTimeouts() {
        SimpleClientHttpRequestFactory requests = new SimpleClientHttpRequestFactory();
        requests.setConnectTimeout(TIMEOUT);
        requests.setReadTimeout(TIMEOUT);
        return requests;
    }

    private static RestClientAuthorizationCodeTokenResponseClient tokenClient() {
        RestClientAuthorizationCodeTokenResponseClient client = new RestClientAuthorizationCodeTokenResponseClient();
        client.setRestClient(RestClient.builder(new RestTemplate(
                        List.of(new FormHttpMessageConverter(), new OAuth2AccessTokenResponseHttpMessageConverter())))
                .requestFactory(withTimeouts())
                .defaultStatusHandler(new OAuth2ErrorResponseErrorHandler())
                .build());
        return client;
    }
}
