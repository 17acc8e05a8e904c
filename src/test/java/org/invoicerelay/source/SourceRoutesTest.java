package org.invoicerelay.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.EndpointInject;
import org.apache.camel.builder.AdviceWith;
import org.apache.camel.component.mock.MockEndpoint;
import org.invoicerelay.demo.LocalSftp;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.rig.Host;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.testkit.InvoiceRelayTest;
import org.invoicerelay.testkit.RelayKit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/** The routes of the three sources, of notifications and of upkeep, through the test kit. */
@Execution(ExecutionMode.SAME_THREAD)
@InvoiceRelayTest(
        classes = Host.class,
        properties = {
            Host.NO_WEB,
            Host.QUIET,
            InvoiceRelayTest.WITH_SOURCES,
            "relay.providers.byl.project-id=1",
            "relay.providers.billgate.receipt-number=R-{reference}",
            "relay.notify.url=https://chat.invalid/hook",
            "relay.sources.erp.type=sql",
            "relay.sources.erp.table=invoice_outbox",
            "relay.sources.erp.poll-interval=100ms",
            "relay.sources.partner.type=sftp",
            "relay.sources.partner.host=127.0.0.1",
            "relay.sources.partner.username=relay",
            "relay.sources.partner.password=secret",
            "relay.sources.partner.directory=/out",
            "relay.sources.partner.results-directory=/results",
            "relay.sources.partner.poll-interval=100ms",
            "relay.sources.partner.quiet-time=100ms"
        })
class SourceRoutesTest {
    @TempDir
    static Path folder;

    static LocalSftp sftp;
    static Jdbc erp;

    @Autowired
    RelayKit kit;

    @Autowired
    CamelContext camel;

    @EndpointInject("mock:byl")
    MockEndpoint byl;

    @EndpointInject(RelayKit.NOTIFICATIONS)
    MockEndpoint chat;

    @BeforeAll
    static void startServers() throws Exception {
        sftp = new LocalSftp(folder.resolve("remote"), "secret");
        Files.createDirectories(folder.resolve("remote/out"));
        Files.writeString(folder.resolve("known_hosts"), sftp.knownHost());
        erp = new Jdbc("jdbc:sqlite:" + folder.resolve("erp.db") + "?busy_timeout=20000");
        erp.execute(OutboxTable.SQLITE.ddl().strip().split(";"));
    }

    @AfterAll
    static void stopServers() throws IOException {
        sftp.close();
    }

    @DynamicPropertySource
    static void addresses(DynamicPropertyRegistry properties) {
        properties.add("relay.sources.erp.url", () -> erp.url());
        properties.add("relay.sources.partner.port", () -> sftp.server().getPort());
        properties.add(
                "relay.sources.partner.known-hosts",
                () -> folder.resolve("known_hosts").toString());
    }

    @Test
    void everySourceGoesThroughTheOneIntakeRouteAndGetsItsResultsBack() throws Exception {
        MockEndpoint admitted = camel.getEndpoint("mock:admitted", MockEndpoint.class);
        AdviceWith.adviceWith(
                camel,
                "invoice-relay-batch-intake",
                route -> route.weaveAddLast().filter(route.body().isNotNull()).to(admitted));
        byl.expectedMessageCount(3);
        chat.expectedMessageCount(3);
        chat.allMessages().simple("${body[event]}").isEqualTo("batch_finished");

        AtomicFile.write(kit.home().resolve("inbox/a.csv"), "provider,reference,title,unit_price\nbyl,FOLDER,Tea,5\n");
        AtomicFile.write(folder.resolve("remote/out/b.csv"), "provider,reference,title,unit_price\nbyl,SFTP,Tea,6\n");
        erp.execute(
                "INSERT INTO invoice_outbox (provider, reference, description, unit_price) VALUES ('byl', 'TABLE', 'Tea', '7')");

        MockEndpoint.assertIsSatisfied(Rig.PATIENCE.toSeconds(), TimeUnit.SECONDS, byl, chat);
        assertThat(admitted.getExchanges())
                .extracting(
                        exchange -> exchange.getMessage().getBody(Batch.class).source())
                .containsExactlyInAnyOrder("inbox", "partner", "erp");
        Rig.eventually(() ->
                assertThat(erp.rows("SELECT relay_status FROM invoice_outbox")).containsExactly("delivered"));
        Rig.eventually(() ->
                assertThat(folder.resolve("remote/results")).isDirectoryRecursivelyContaining("glob:**/summary.json"));
    }

    @Test
    void aPaymentBringsItsReceipt() throws IOException {
        AtomicFile.write(kit.home().resolve("inbox/a.csv"), Workload.csv(1, "billgate"));
        Rig.eventually(() -> assertThat(kit.statuses("N-0")).containsExactly("delivered"));

        kit.pay("billgate", "N-0");

        Rig.eventually(() -> assertThat(kit.statuses("R-N-0")).containsExactly("delivered"));
    }
}
