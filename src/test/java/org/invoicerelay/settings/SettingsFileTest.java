package org.invoicerelay.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class SettingsFileTest {
    private static Section accountIn(PropertySource<?> source) {
        ConfigurableEnvironment environment = new AbstractEnvironment() {};
        environment.getPropertySources().addFirst(source);
        return SettingsFile.ofHost(environment, Map.of())
                .root()
                .section("providers")
                .section("Shop-2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"RELAY_PROVIDERS_SHOP2_APIKEY", "RELAY_PROVIDERS_SHOP_2_API_KEY"})
    void aVariableGivesASettingInEitherSpelling(String name) {
        Section account = accountIn(new SystemEnvironmentPropertySource(
                StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME, Map.of(name, "secret")));

        assertThat(account.text("api-key")).isEqualTo("secret");
        assertThat(account.text("webhook-secret")).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"api-key", "apiKey", "api_key"})
    void aKeyMayBeSpeltAsSpringAllows(String key) {
        assertThat(SettingsFile.of(Map.of("relay." + key, "secret")).root().text("api-key"))
                .isEqualTo("secret");
    }

    @Test
    void aSourceThatCannotListItsKeysIsAskedForEach() {
        Section account = accountIn(new PropertySource<String>("vault", "") {
            @Override
            public Object getProperty(String name) {
                return name.endsWith(".api-key") ? "secret" : null;
            }
        });

        assertThat(account.text("api-key")).isEqualTo("secret");
    }
}
