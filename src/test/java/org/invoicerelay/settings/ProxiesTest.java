package org.invoicerelay.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxiesTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            HTTPS_PROXY=http://p:3128; https; api.example; p:3128
            HTTPS_PROXY=http://p:3128; http; api.example; direct
            https_proxy=p:1 HTTPS_PROXY=q:2; https; api.example; p:1
            ALL_PROXY=http://me:s%40cret+@p:1/; https; api.example; me s@cret+ p:1
            ALL_PROXY=p:1; https; 127.0.0.2; direct
            https.proxyHost=p; https; localhost; direct
            ALL_PROXY=p:1 NO_PROXY=a,.example; https; api.example; direct
            ALL_PROXY=p:1 NO_PROXY=pi.example; https; api.example; p:1
            ALL_PROXY=p:1 no_proxy=10.0.0.0/8; https; 10.2.3.4; direct
            ALL_PROXY=p:1 no_proxy=10.0.0.0/16; https; 10.2.3.4; p:1
            ALL_PROXY=p:1 https.proxyHost=j https.proxyPort=8; https; api.example; j:8
            https.proxyHost=j http.nonProxyHosts=a|*.example; https; api.example; direct
            """)
    void theJvmComesBeforeTheEnvironmentAndLoopbackIsAlwaysDirect(
            String given, String scheme, String host, String expected) {
        Map<String, String> values = Stream.of(given.split(" "))
                .collect(Collectors.toMap(pair -> pair.split("=")[0], pair -> pair.split("=")[1]));
        Properties properties = new Properties();
        properties.putAll(values);
        assertThat(new Proxies(properties, values)
                        .of(scheme, host)
                        .map(proxy -> (proxy.user() + " " + proxy.password().reveal() + " " + proxy.host() + ":"
                                        + proxy.port())
                                .strip())
                        .orElse("direct"))
                .isEqualTo(expected);
    }

    @Test
    void aProxyThatCannotBeUsedIsRefusedWithoutItsPassword() {
        assertThatThrownBy(() -> new Proxies(new Properties(), Map.of("ALL_PROXY", "socks5://me:hunter2@p:1"))
                        .of("https", "api.example"))
                .hasMessageContaining("ALL_PROXY")
                .hasMessageNotContaining("hunter2");
    }
}
