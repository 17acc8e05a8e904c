package com.example.erpbridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import org.invoicerelay.sandbox.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/** What the application may expect of the library. */
class EmbeddingTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "org/apache/catalina/startup/Tomcat.class",
                "org/thymeleaf/TemplateEngine.class",
                "picocli/CommandLine.class",
                "org/apache/sshd/server/SshServer.class",
                "org/springframework/security/core/Authentication.class",
                "org/invoicerelay/console/Server.class",
                "org/invoicerelay/app/Logs.class",
                "templates/error.html"
            })
    void nothingOfTheExecutableComesAlong(String resource) {
        assertThat(getClass().getClassLoader().getResource(resource)).isNull();
    }

    @Test
    void aRouteThatIsDownForARestartMissesNoPayment(@TempDir Path folder) {
        try (Sandbox sandbox = Sandbox.start(0)) {
            try (ConfigurableApplicationContext first = start(folder, sandbox, false)) {
                await().atMost(PATIENCE).until(() -> count(first, "outcome") == 2);
                sandbox.pay("byl", Sandbox.KEY, "101");
                sandbox.pay("byl", Sandbox.KEY, "102");
                await().atMost(PATIENCE)
                        .ignoreExceptions()
                        .untilAsserted(() -> assertThat(folder.resolve("home/outbox")
                                        .toFile()
                                        .listFiles()[0]
                                        .toPath()
                                        .resolve("results.csv"))
                                .content()
                                .matches("(?s)(.*,paid,.*\\n){2}"));
                assertThat(count(first, "paid_amount")).isZero();
            }
            try (ConfigurableApplicationContext second = start(folder, sandbox, true)) {
                await().atMost(PATIENCE).until(() -> count(second, "paid_amount") == 2);
            }
            assertThat(sandbox.books("byl").created("invoice")).hasSize(2);
        }
    }

    private static ConfigurableApplicationContext start(Path folder, Sandbox sandbox, boolean recordsPayments) {
        return SpringApplication.run(
                ErpBridge.class,
                "--spring.datasource.url=jdbc:h2:" + folder.resolve("erp"),
                "--erp.record-payments=" + recordsPayments,
                "--relay.home=" + folder.resolve("home"),
                "--relay.sync.every=200ms",
                "--relay.providers.byl.base-url=http://127.0.0.1:" + sandbox.port() + "/byl");
    }

    private static int count(ConfigurableApplicationContext application, String column) {
        return application
                .getBean(JdbcTemplate.class)
                .queryForObject("SELECT count(" + column + ") FROM invoice", int.class);
    }
}
