package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.YamlFiles;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebhookTest {
    /** Of 1700000000.{} under the secret "whsec", by openssl dgst -sha256 -hmac. */
    private static final String SIGNATURE = "7d44587dddbaf4c7f70fef20f48cd594834ffea1641e3ac227b84408298738af";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t=1700000000,v1=%s        | 300  | true
            t=1700000000,v1=00,v1=%s  | -300 | true
            t=1700000000,v1=%s        | 301  | false
            t=1700000001,v1=%s        | 0    | false
            t=1700000000,v0=%s        | 0    | false
            v1=%s                     | 0    | false
            """)
    void aSignatureOverATimestampCountsOnlyNearThatTime(String header, int secondsLater, boolean signed) {
        DeclaredProcessor processor = new DeclaredProcessor();
        processor.declare(ProviderFile.of(YamlFiles.parse(
                "webhook: {header: Signature, prefix: v1=, timestamp: {prefix: t=}, invoice: /data}",
                "provider.yaml")));

        assertThat(processor
                        .webhook()
                        .orElseThrow()
                        .isSigned(
                                "{}".getBytes(UTF_8),
                                header.formatted(SIGNATURE),
                                "whsec",
                                Instant.ofEpochSecond(1_700_000_000L + secondsLater)))
                .isEqualTo(signed);
    }
}
