package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.proc.SecurityContext;
import java.net.http.HttpResponse;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.security.autoconfigure.web.servlet.SecurityFilterAutoConfiguration;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configuration.OAuth2AuthorizationServerConfiguration;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.server.authorization.client.InMemoryRegisteredClientRepository;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClientRepository;
import org.springframework.security.oauth2.server.authorization.settings.AuthorizationServerSettings;
import org.springframework.security.web.SecurityFilterChain;

/** Sign-in against Spring Authorization Server on loopback. */
@StandIns({})
class OpenIdTest extends RigTest {
    private static final String SECRET = "the-client-secret";

    @Configuration(proxyBeanMethods = false)
    @EnableWebSecurity
    @ImportAutoConfiguration({
        TomcatServletWebServerAutoConfiguration.class,
        DispatcherServletAutoConfiguration.class,
        WebMvcAutoConfiguration.class,
        SecurityFilterAutoConfiguration.class
    })
    static class Issuer {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            return http.oauth2AuthorizationServer(server -> server.oidc(Customizer.withDefaults()))
                    .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .formLogin(Customizer.withDefaults())
                    .build();
        }

        @Bean
        UserDetailsService users() {
            return name -> User.withUsername(name).password("{noop}open").build();
        }

        @Bean
        RegisteredClientRepository clients() {
            // On loopback the issuer lets the port differ, as RFC 8252 asks.
            return new InMemoryRegisteredClientRepository(RegisteredClient.withId("1")
                    .clientId("relay")
                    .clientSecret("{noop}" + SECRET)
                    .authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
                    .redirectUri("http://127.0.0.1/login/oauth2/code/company")
                    .scope("openid")
                    .scope("profile")
                    .scope("email")
                    .build());
        }

        @Bean
        JWKSource<SecurityContext> keys() throws JOSEException {
            return new ImmutableJWKSet<>(
                    new JWKSet(new RSAKeyGenerator(2048).keyID("1").generate()));
        }

        @Bean
        JwtDecoder decoder(JWKSource<SecurityContext> keys) {
            return OAuth2AuthorizationServerConfiguration.jwtDecoder(keys);
        }

        @Bean
        AuthorizationServerSettings settings() {
            return AuthorizationServerSettings.builder().build();
        }
    }

    @Test
    void theIssuerSaysWhoItIsAndTheLedgerWhatTheyMayDo() {
        System.setProperty("org.springframework.boot.logging.LoggingSystem", "none");
        try (ConfigurableApplicationContext spring = SpringApplication.run(
                Issuer.class, "--server.port=0", "--server.address=127.0.0.1", "--spring.main.banner-mode=off")) {
            String issuer = "http://127.0.0.1:" + spring.getEnvironment().getProperty("local.server.port");
            rig.editSettings(
                    "console: {",
                    "console: {shared-password: false, oidc: {issuer: '%s', client-id: relay, client-secret: %s, claim: sub}, "
                            .formatted(issuer, SECRET));
            rig.run("user", "add", "ada@example.com", "--role", "viewer", "--no-password")
                    .exits(0);
            Running server = rig.serve();

            Visitor ada = new Visitor(server.url());
            assertThat(ada.get("/login").body()).contains("Sign in through your company");
            assertThat(signIn(ada, issuer, "Ada@example.com")).isEqualTo("/");
            assertThat(ada.get("/acts/all.csv").body()).contains("ada@example.com,signed in,through 127.0.0.1");
            assertThat(ada.get("/upload").statusCode()).isEqualTo(403);

            Visitor stranger = new Visitor(server.url());
            assertThat(signIn(stranger, issuer, "eve@example.com")).isEqualTo("/login?stranger");
            assertThat(Visitor.location(stranger.get("/"))).isEqualTo("/login");
            assertThat(Visitor.location(stranger.get("/login/oauth2/code/company?code=made-up&state=made-up")))
                    .isEqualTo("/login?issuer");
            assertThat(stranger.signIn(Rig.PASSWORD)).isEqualTo("/login?error");
            assertThat(stranger.signIn("ada@example.com", "")).isEqualTo("/login?error");
            assertThat(server.stop().toString()).doesNotContain(SECRET);
        }
    }

    private static String signIn(Visitor visitor, String issuer, String name) {
        String token =
                visitor.get(issuer + "/login").body().replaceAll("(?s).*name=\"_csrf\"[^>]* value=\"([^\"]+).*", "$1");
        visitor.send(
                "POST",
                issuer + "/login",
                "_csrf=" + token + "&password=open&username=" + name,
                "Content-Type",
                "application/x-www-form-urlencoded");
        HttpResponse<String> reply = visitor.get("/oauth2/authorization/company");
        for (int hop = 0; hop < 2; hop++) {
            reply = visitor.get(reply.headers().firstValue("Location").orElseThrow());
        }
        return Visitor.location(reply);
    }
}
