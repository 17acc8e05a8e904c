package org.invoicerelay.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SendTest extends RigTest {
    private static final String HEADER = "provider,reference,description,quantity,unit_price\n";

    @Test
    void writesResultsReceiptsAndASummaryThatAddsUp() {
        rig.send(HEADER + "byl,A,Tea,2,10.50\nbyl,B,Rice,1,x\nnavixy,C,Fuel,1,5\nbyl,A,Cup,1,4\nbyl,D,,1,0\n")
                .exits(1);

        String folder = "outbox/" + rig.lastBatch();
        assertThat(rig.read(folder + "/results.csv"))
                .startsWith(
                        "\ufeffprovider,operation,reference,status,provider_id,provider_number,url,total,currency,attempts,rows,message");
        assertThat(rig.column("status")).containsExactly("delivered", "invalid", "delivered", "invalid");
        assertThat(rig.column("rows")).containsExactly("2 5", "3", "4", "6");
        assertThat(rig.column("url").get(2)).as("filled in from the list").endsWith("/bill/101");
        assertThat(rig.column("message").get(1))
                .isEqualTo("batch1.csv row 3, unit_price: \"x\" is not a number (B was not sent)");
        assertThat(rig.read(folder + "/receipts.jsonl").lines().map(Json::read))
                .hasSize(2)
                .first()
                .satisfies(receipt ->
                        assertThat(receipt.at("/reply/data/amount").asInt()).isEqualTo(25));
        JsonNode summary = Json.read(rig.read(folder + "/summary.json"));
        assertThat(summary.path("rows").asInt()).isEqualTo(5);
        assertThat(summary.at("/sums/MNT/received").decimalValue())
                .isEqualTo(summary.at("/sums/MNT/delivered").decimalValue())
                .isEqualByComparingTo("25");
    }

    @Test
    void theSameBillInAnotherSpellingIsADuplicateAndOtherContentAConflict() {
        rig.send(HEADER + "byl,000123,Tea,2,10.50\nbyl,000123,Cup,1,4\nbyl,B,Tea,1,5\n")
                .exits(0);
        String id = rig.column("provider_id").get(0);

        rig.send(
                        "Reference;Unit Price;Quantity;Description;Provider\r\n000123;4,00;;Cup;BYL\r\n000123;10,5;2;Tea;BYL\r\nB;6;1;Tea;byl\r\n123;1;1;Tea;byl\r\n")
                .exits(1);

        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "delivered");
        assertThat(rig.column("provider_id").get(0)).isEqualTo(id);
        assertThat(rig.column("message").get(1)).endsWith("these differ: unit_price");
        assertThat(rig.invoices("byl")).hasSize(3);
    }

    @Test
    void twoAccountsOfOneTypeKeepTheirOwnDocuments() {
        rig.addAccount("fleet-b", "navixy", "api-key: sandbox-b, currency: SEK");

        rig.send(HEADER + "navixy,A,Fuel,1,5\nfleet-b,A,Fuel,1,7\n").exits(0);

        assertThat(rig.column("currency")).containsExactly("EUR", "SEK");
        assertThat(rig.sandbox.books("navixy", "sandbox-b").created("invoice"))
                .singleElement()
                .satisfies(bill -> assertThat(bill.path("sum").asInt()).isEqualTo(7));
    }

    @Test
    void oneRefusedFileMeansThatNothingIsSent() {
        Run run = rig.run(
                        "send",
                        rig.file(HEADER + "byl,A,Tea,1,5\n"),
                        rig.file(HEADER + "byl,B,Tea,1,5\nbyl,C,\"Tea,1,5\n"))
                .exits(2);

        assertThat(run.err()).isEqualTo("batch2.csv: a quote that opens on line 3 never closes\n");
        assertThat(rig.requests).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "<b>x</b>", "${body}", "{{relay.x}}", "'; DROP TABLE document; --", "@x", "-5.00"})
    void usersTextStaysTextInRequestsResultsAndDeadLetters(String text) {
        rig.fail(Script.Rule.of(Fault.REJECT).atMost(1));
        rig.run(
                        "send",
                        rig.write("a${body}.csv", HEADER + "byl,\"" + text + "\",\"" + text + "\",1,5\n")
                                .toString())
                .exits(1);
        assertThat(rig.column("reference")).containsExactly(text.matches("[=@].*") ? "'" + text : text);

        rig.run(
                        "send",
                        rig.home
                                .resolve("dead-letter/" + rig.lastBatch() + ".csv")
                                .toString())
                .exits(0);

        assertThat(rig.invoices("byl"))
                .singleElement()
                .satisfies(invoice -> assertThat(List.of(
                                invoice.path("description").asText(),
                                invoice.path("client_reference_id").asText()))
                        .containsOnly(text));
    }

    @Test
    void aRowWhosePrerequisiteWasNotDeliveredIsNotSentAndSaysWhy() {
        String file = new Bundle(rig.home).read("sample-data/billgate-recurring.csv");
        rig.fail(Script.Rule.of(Fault.REJECT).on("v1/customers").atMost(1));

        rig.send(file).exits(1);
        assertThat(rig.column("status")).containsExactly("rejected", "delivered", "failed");
        assertThat(rig.column("message").get(2))
                .isEqualTo("not sent, because it depends on customer.create C-0042, which is rejected");

        rig.send(file.replace("3210|3210|3210", "3000|3000|3000")).exits(1);
        assertThat(rig.column("message").get(2)).contains("they add up to 9000, but the template is for 9630.00");

        rig.send(file).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate", "duplicate", "delivered");
    }

    @Test
    void rowsThatTouchOneObjectRunInFileOrder() {
        String steps = IntStream.range(0, 10)
                .mapToObj(i -> "bazarbay,recurring." + (i % 2 == 0 ? "pause" : "resume") + ",S-" + i + ",A,,,\n")
                .collect(joining());

        rig.send(
                        "provider,operation,reference,target,customer_phone,unit_price,interval\nbazarbay,recurring.create,A,,87001234567,5,daily\n"
                                + steps)
                .exits(0);

        assertThat(rig.column("attempts")).hasSize(11).containsOnly("1");
    }

    @Test
    void commandsThatRunAtOnceSendEachDocumentOnce() {
        rig.serve();
        String csv = Workload.csv(150, "wisecp");
        List<Running> sends = Stream.of("", "\n", "\n\n")
                .map(padding -> rig.start("send", rig.file(csv + padding)))
                .toList();
        rig.write("inbox/same.csv", csv);

        sends.forEach(send -> send.result().exits(0));
        rig.awaitBatches(4);

        assertThat(rig.batches().stream()
                        .mapToLong(batch -> Workload.audit(rig.sandbox, "wisecp", 150, rig.results(batch))
                                .getOrDefault("delivered", 0L))
                        .sum())
                .isEqualTo(150);
    }

    @Test
    void aMappingInTheHomeFolderOverridesThePackedOne() {
        rig.write(
                "mappings/byl/invoice.request.jslt",
                "{\"body\": {\"amount\": .amount, \"description\": \"No. \" + .reference}}");

        rig.send(HEADER + "byl,A,Tea,1,5\n").exits(0);

        assertThat(rig.invoices("byl").get(0).path("description").asText()).isEqualTo("No. A");
    }

    @Test
    @EnabledIfSystemProperty(named = "public.data", matches = ".+")
    void chinookIsBilledOnce() {
        Path profile = rig.write("chinook.yaml", """
                date-format: yyyy-MM-dd HH:mm:ss
                defaults: {provider: wisecp, currency: USD, due_days: 30}
                columns:
                  reference: InvoiceId
                  total: Total
                  customer_id: CustomerId
                  issue_date: InvoiceDate
                  description: TrackId
                  unit_price: UnitPrice
                  quantity: Quantity
                """);

        for (String status : List.of("delivered", "duplicate")) {
            rig.run(
                            "send",
                            System.getProperty("public.data") + "/chinook-invoice-lines.csv",
                            "--profile",
                            profile.toString())
                    .exits(0);
            assertThat(rig.column("status")).hasSize(412).containsOnly(status);
        }

        assertThat(rig.invoices("wisecp")).hasSize(412);
        assertThat(rig.invoices("wisecp").stream()
                        .map(invoice -> invoice.path("total").decimalValue().setScale(2, RoundingMode.HALF_UP))
                        .reduce(BigDecimal::add))
                .contains(new BigDecimal("2328.60"));
    }
}
