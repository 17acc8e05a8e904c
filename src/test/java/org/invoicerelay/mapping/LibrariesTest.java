package org.invoicerelay.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.FakeApi.csv;
import static org.invoicerelay.rig.FakeApi.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.spi.ToolProvider;
import org.apache.camel.ProducerTemplate;
import org.invoicerelay.document.Document;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.DeclaredProcessor;
import org.invoicerelay.provider.MappingProcessor;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.Host;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.source.OutboxTable;
import org.junit.jupiter.api.Test;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Java of a user's own, where data is not enough. */
@StandIns({})
class LibrariesTest extends RigTest {
    private static final String SIGNED = "{\"body\": {\"sum\": .total, \"by\": .signer}}";

    private static void run(String tool, String... arguments) {
        ToolProvider found = ServiceLoader.load(ModuleLayer.boot(), ToolProvider.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(one -> one.name().equals(tool))
                .findFirst()
                .orElseThrow();
        assertThat(found.run(System.out, System.err, arguments)).isZero();
    }

    @Test
    void aJarInLibSuppliesAProcessorAndAJdbcDriver() {
        Path processor = rig.write("java/Signer.java", """
                public class Signer extends org.invoicerelay.provider.DeclaredProcessor {
                    public void compute(org.invoicerelay.provider.Account account, org.invoicerelay.document.Document document, com.fasterxml.jackson.databind.node.ObjectNode model) {
                        model.put("signer", "the jar");
                    }
                }""");
        Path driver = rig.write("java/OddDriver.java", """
                public class OddDriver extends org.sqlite.JDBC {
                    public boolean acceptsURL(String url) { return url.startsWith("jdbc:odd:"); }
                    public java.sql.Connection connect(String url, java.util.Properties info) throws java.sql.SQLException { return super.connect(url.replace(":odd:", ":sqlite:"), info); }
                }""");
        rig.write("java/META-INF/services/java.sql.Driver", "OddDriver");
        Jdbc erp = new Jdbc("jdbc:sqlite:" + rig.home.resolve("erp.db") + "?busy_timeout=20000");
        erp.execute(OutboxTable.SQLITE.ddl().strip().split(";"));
        erp.execute("INSERT INTO invoice_outbox (provider, reference, unit_price) VALUES ('acme', 'T-1', '100')");
        FakeApi api = new FakeApi(rig, request -> json(201, "{'id': 1}"))
                .declare("processor: Signer", "")
                .template("request", SIGNED)
                .account("");
        rig.settings("sources:\n  erp: {type: sql, url: '" + erp.url().replace(":sqlite:", ":odd:")
                + "', poll-interval: 100ms, table: invoice_outbox}");
        assertThat(rig.run("doctor").exits(1).out())
                .contains("names the processor Signer, which is in no jar", "of a driver in lib/");

        run(
                "javac",
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                processor.toString(),
                driver.toString());
        run(
                "jar",
                "-cf",
                rig.write("lib/.keep", "").resolveSibling("own.jar").toString(),
                "-C",
                processor.getParent().toString(),
                ".");
        rig.serve();

        Rig.eventually(() ->
                assertThat(erp.rows("SELECT relay_status FROM invoice_outbox")).containsExactly("delivered"));
        assertThat(api.seen).last().extracting(FakeApi.Seen::text).isEqualTo("{\"sum\":100.00,\"by\":\"the jar\"}");
    }

    static class Beans {
        @Bean
        MappingProcessor signer() {
            return new DeclaredProcessor() {
                @Override
                public void compute(Account account, Document document, ObjectNode model) {
                    model.put("signer", "the bean");
                }
            };
        }
    }

    @Test
    void aHostsBeanIsAProcessorAndCommandsStillReadItsLedger() {
        FakeApi api = new FakeApi(rig, request -> json(201, "{'id': 1}"))
                .declare("processor: signer", "")
                .template("request", SIGNED)
                .account("");

        try (ConfigurableApplicationContext host = new SpringApplicationBuilder(Host.class, Beans.class)
                .registerShutdownHook(false)
                .properties(
                        Host.NO_WEB,
                        Host.QUIET,
                        "relay.home=" + rig.home,
                        "spring.config.import=" + rig.home.resolve("relay.yaml").toUri())
                .run()) {
            host.getBean(ProducerTemplate.class).sendBody("invoice-relay:submit?wait=true", csv("A"));
        }

        assertThat(api.seen.get(0).text()).contains("the bean");
        assertThat(rig.statuses("A")).containsExactly("delivered");
    }
}
