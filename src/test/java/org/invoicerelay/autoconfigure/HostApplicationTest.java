package org.invoicerelay.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.Route;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.rig.Host;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Postgres;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.table.ReadLimits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** The bundle in an application that has names, settings and a database of its own. */
class HostApplicationTest extends RigTest {
    static class Colliding extends RouteBuilder {
        @Override
        public void configure() {
            for (String name : List.of("retry", "dead-letter", "publish", "intake", "results", "call-byl", "audit")) {
                from("direct:" + name).routeId(name).to("mock:host");
            }
        }

        @Bean({"sync", "jobs", "publisher", "inbox", "judge", "backOff", "ledger", "home", "relay", "engine"})
        static String anythingElse() {
            return "the host's";
        }
    }

    private ConfigurableApplicationContext start(String... properties) {
        return new SpringApplicationBuilder(Host.class, Colliding.class)
                .registerShutdownHook(false)
                .properties(
                        Host.NO_WEB,
                        Host.QUIET,
                        "relay.home=" + rig.home,
                        "spring.config.import=" + rig.home.resolve("relay.yaml").toUri())
                .properties(properties)
                .run();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void takesOverNoNameAndNoSetting(boolean releasedOverrides) {
        if (releasedOverrides) {
            Released.AT_98AF2BF.unpack("routes/", rig.home.resolve("routes"));
        }
        String indent = " ".repeat(releasedOverrides ? 20 : 18);
        rig.override(
                releasedOverrides ? "routes/deliver.yaml" : "routes/choose-outcome.yaml",
                "- process: {ref: markDelivered}",
                "- process: {ref: markDelivered} # 🧾\n" + indent + "- to: direct:audit\n" + indent
                        + "- to: \"direct:audit\"");
        rig.accounts("max-in-flight", 1).fail(Script.Rule.of(Fault.REJECT).atMost(1));
        rig.fail(Script.Rule.of(Fault.THROTTLE).atMost(1));
        try (ConfigurableApplicationContext host = start("camel.main.shutdown-timeout=77")) {
            CamelContext camel = host.getBean(CamelContext.class);
            rig.write("inbox/a.csv", Workload.csv(2, "byl"));
            rig.awaitBatches(1);

            assertThat(rig.column("status")).containsExactly("rejected", "delivered");
            assertThat(camel.getEndpoint("mock:host", MockEndpoint.class).getExchanges())
                    .extracting(exchange -> exchange.getMessage().getHeader("verdict"))
                    .containsExactly("accepted", "accepted");
            assertThat(camel.getRoutes().stream().map(Route::getId).filter(id -> !id.startsWith("invoice-relay-")))
                    .hasSize(7);
            assertThat(camel.isStreamCaching()).isTrue();
            assertThat(camel.getShutdownStrategy().getTimeout()).isEqualTo(77);
            assertThat(host.getBeanNamesForType(DataSource.class)).isEmpty();
        }
    }

    @Test
    void aShutdownFinishesTheRequestInFlightAndARestartGoesOn() {
        rig.accounts("max-in-flight", 1);
        CountDownLatch reply = rig.holdWrite(2);
        ConfigurableApplicationContext host = start();
        host.getBean(ProducerTemplate.class).sendBody("invoice-relay:submit", Workload.csv(5, "wisecp"));
        Rig.eventually(() -> assertThat(rig.requests).hasSize(2));
        Engine engine = host.getBean(Engine.class);

        CompletableFuture<Void> closing = CompletableFuture.runAsync(host::close);
        Rig.eventually(() -> assertThat(engine.deliveries().isStopping()).isTrue());
        reply.countDown();
        closing.join();

        assertThat(rig.ledger().rows("SELECT state FROM document ORDER BY id"))
                .containsExactly("delivered", "delivered", "queued", "queued", "queued");
        try (ConfigurableApplicationContext again = start()) {
            rig.awaitBatches(1);
        }
        assertThat(rig.invoices("wisecp")).hasSize(5);
    }

    @Test
    void aNewLedgerLeavesTheHostsSchemaToItsOwnFlywayAndCommandsStillFindIt() {
        rig.usePostgres(Postgres.newDatabase());
        try (ConfigurableApplicationContext host = start()) {
            host.getBean(ProducerTemplate.class).sendBody("invoice-relay:submit?wait=true", Workload.csv(1, "byl"));
        }

        assertThat(rig.ledger().rows("SELECT tablename FROM pg_tables WHERE schemaname = 'public'"))
                .isEmpty();
        rig.ledger()
                .execute("CREATE TABLE flyway_schema_history (version TEXT)", "CREATE TABLE document (theirs TEXT)");
        assertThat(rig.statuses("N-0")).containsExactly("delivered");
    }

    @Test
    void canBeSwitchedOff() {
        try (ConfigurableApplicationContext host = start("relay.enabled=false", "relay.home=")) {
            assertThat(host.getBeanNamesForType(Relay.class)).isEmpty();
            assertThat(host.getBean(CamelContext.class).getRoutes()).hasSize(7);
        }
    }

    @Test
    void givesAHostWithActuatorItsHealthAndMeters() {
        try (ConfigurableApplicationContext host = start("relay.enabled=true")) {
            host.getBean(ProducerTemplate.class).sendBody("invoice-relay:submit?wait=true", Workload.csv(2, "byl"));
            HealthIndicator health = host.getBean("invoiceRelayHealthIndicator", HealthIndicator.class);
            assertThat(health.health().getStatus().getCode()).isEqualTo("UP");
            Rig.eventually(() -> assertThat(host.getBean(MeterRegistry.class)
                            .get("relay.documents")
                            .tag("status", "delivered")
                            .gauge()
                            .value())
                    .isEqualTo(2));

            host.getBean(Relay.class).ledger().conditions().hold("byl", UserMessage.of("a test"), "a test");
            assertThat(health.health().getDetails()).containsKey("account byl");
        }
        try (ConfigurableApplicationContext host = start("management.health.invoice-relay.enabled=false")) {
            assertThat(host.getBeanNamesForType(RelayHealth.class)).isEmpty();
        }
    }

    @Test
    void everyKeyThatAnIdeOffersIsASetting() throws IOException {
        JsonNode metadata =
                Json.read(Files.readString(Path.of("src/main/resources/META-INF/spring-configuration-metadata.json")));
        Map<String, String> examples = Map.of(
                "relay.ledger.url",
                "jdbc:sqlite:" + rig.home.resolve("other.db"),
                "relay.notify.url",
                "http://127.0.0.1:" + rig.sandbox.port() + "/",
                "relay.notify.format",
                "slack",
                "relay.home",
                rig.home.toString());
        String[] all = metadata.path("properties")
                .valueStream()
                .filter(key -> !key.path("name").asText().matches("relay.(providers|sources)"))
                .map(key -> key.path("type").asText().contains("Map")
                        ? key.path("name").asText() + ".EUR=5"
                        : key.path("name").asText() + "="
                                + examples.getOrDefault(
                                        key.path("name").asText(),
                                        key.path("defaultValue").asText("90d")))
                .toArray(String[]::new);

        try (ConfigurableApplicationContext host = start(all)) {
            assertThat(host.getBean(Relay.class).settings().limits()).isEqualTo(ReadLimits.DEFAULTS);
        }
    }

    @Test
    void deliversWithoutTheDependenciesThatAHostMayExclude() throws IOException, InterruptedException {
        List<String> excluded = List.of(
                "poi-",
                "commons-math3-",
                "SparseBitSet-",
                "camel-ftp-",
                "jsch-",
                "commons-net-",
                "postgresql-",
                "flyway-database-postgresql-",
                "spring-boot-health-",
                "spring-boot-actuator-",
                "spring-boot-micrometer-",
                "micrometer-core-",
                "micrometer-registry-",
                "micrometer-jakarta");
        String whole = System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));
        Map<Boolean, List<String>> jars = Stream.of(whole.split(File.pathSeparator))
                .filter(jar -> !jar.isEmpty())
                .collect(Collectors.partitioningBy(jar ->
                        excluded.stream().anyMatch(Path.of(jar).getFileName().toString()::startsWith)));
        assertThat(jars.get(true)).hasSizeGreaterThanOrEqualTo(excluded.size() - 2);
        rig.write("inbox/a.csv", Workload.csv(2, "byl"));

        Process host = new ProcessBuilder(
                        Jar.JAVA,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        String.join(File.pathSeparator, jars.get(false)),
                        SpringApplication.class.getName(),
                        "--spring.main.sources=" + Host.class.getName(),
                        "--" + Host.NO_WEB,
                        "--camel.main.run-controller=true",
                        "--relay.home=" + rig.home,
                        "--spring.config.import="
                                + rig.home.resolve("relay.yaml").toUri())
                .redirectErrorStream(true)
                .redirectOutput(rig.home.resolve("host.log").toFile())
                .start();
        try {
            Rig.eventually(() -> assertThat(rig.invoices("byl"))
                    .as(() -> rig.read("host.log"))
                    .hasSize(2));
        } finally {
            host.destroyForcibly().waitFor();
        }
    }

    @Test
    void aMistypedSettingStopsTheStart() {
        assertThatThrownBy(() -> start("relay.sync.evry=1h"))
                .rootCause()
                .hasMessageContaining("the nearest is relay.sync.every");
        assertThatThrownBy(() -> start("relay.home=")).rootCause().hasMessageContaining("relay.home is required");
    }
}
