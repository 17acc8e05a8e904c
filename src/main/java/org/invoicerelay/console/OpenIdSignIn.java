package org.invoicerelay.console;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.util.IOHelper;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.invoicerelay.app.ConsoleSettings;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.SelfService;
import org.invoicerelay.delivery.Wire;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.People;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.converter.FormHttpMessageConverter;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.oauth2.client.endpoint.RestClientAuthorizationCodeTokenResponseClient;
import org.springframework.security.oauth2.client.http.OAuth2ErrorResponseErrorHandler;
import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenDecoderFactory;
import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenValidator;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserRequest;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserService;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.userinfo.DefaultOAuth2UserService;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.http.converter.OAuth2AccessTokenResponseHttpMessageConverter;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtDecoderFactory;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** Sign-in through OpenID Connect. The issuer says who someone is; only the ledger says what they may do. */
final class OpenIdSignIn implements JwtDecoderFactory<ClientRegistration>, AutoCloseable {
    private static final String REGISTRATION = "company";
    private static final String STRANGER = "stranger";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final ConsoleSettings.@Nullable Oidc settings;
    private final Ledger ledger;
    private @Nullable ClientRegistration registration;
    private @Nullable CloseableHttpClient client;

    OpenIdSignIn(Relay relay, ConsoleSettings settings) {
        this.settings = settings.oidc();
        this.ledger = relay.ledger();
    }

    void addTo(HttpSecurity http) {
        ConsoleSettings.Oidc oidc = settings;
        if (oidc != null) {
            String secret = oidc.clientSecret().reveal();
            oidc.network().requireUsable(oidc.issuer());
            client = Wire.client(TIMEOUT, oidc.network());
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
            registration = ClientRegistrations.fromOidcConfiguration(
                            configurationOf(oidc.issuer().toString()))
                    .registrationId(REGISTRATION)
                    .clientId(oidc.clientId())
                    .clientSecret(secret)
                    .scope("openid", "profile", "email")
                    .build();
        }
        return registration;
    }

    /** Spring's own discovery has a client that cannot be given a proxy. */
    private Map<String, Object> configurationOf(String issuer) {
        Map<String, Object> configuration = RestClient.create(new RestTemplate(requests()))
                .get()
                .uri(URI.create(issuer.replaceFirst("/+$", "") + "/.well-known/openid-configuration"))
                .retrieve()
                .body(new ParameterizedTypeReference<Map<String, Object>>() {});
        if (configuration == null || !issuer.equals(configuration.get("issuer"))) {
            throw new IllegalStateException("the configuration at " + issuer + " names another issuer");
        }
        return configuration;
    }

    /** Spring finds this as a bean, and checks each ID token with it. */
    @Override
    public JwtDecoder createDecoder(ClientRegistration of) {
        NimbusJwtDecoder decoder = NimbusJwtDecoder.withJwkSetUri(
                        requireNonNull(of.getProviderDetails().getJwkSetUri()))
                .restOperations(new RestTemplate(requests()))
                .build();
        decoder.setJwtValidator(JwtValidators.createDefaultWithValidators(new OidcIdTokenValidator(of)));
        decoder.setClaimSetConverter(OidcIdTokenDecoderFactory.createDefaultClaimTypeConverter());
        return decoder;
    }

    private OidcUser person(ConsoleSettings.Oidc oidc, OidcUserRequest request) {
        RestTemplate patient = new RestTemplate(requests());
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
        new SelfService(ledger, person.name())
                .recordSignIn("through " + oidc.issuer().getHost());
        return new DefaultOidcUser(List.of(Access.stampOf(person)), user.getIdToken()) {
            @Override
            public String getName() {
                return person.name();
            }
        };
    }

    private ClientHttpRequestFactory requests() {
        return new HttpComponentsClientHttpRequestFactory(requireNonNull(client));
    }

    private RestClientAuthorizationCodeTokenResponseClient tokenClient() {
        RestClientAuthorizationCodeTokenResponseClient tokens = new RestClientAuthorizationCodeTokenResponseClient();
        tokens.setRestClient(RestClient.builder(new RestTemplate(
                        List.of(new FormHttpMessageConverter(), new OAuth2AccessTokenResponseHttpMessageConverter())))
                .requestFactory(requests())
                .defaultStatusHandler(new OAuth2ErrorResponseErrorHandler())
                .build());
        return tokens;
    }

    @Override
    public void close() {
        IOHelper.close(client);
    }
}
