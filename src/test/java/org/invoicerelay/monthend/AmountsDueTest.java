package org.invoicerelay.monthend;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Receivables are the provider's figures. */
@StandIns("byl")
class AmountsDueTest extends BothLedgers {
    private Shop shop;

    @BeforeEach
    void openShop() {
        shop = new Shop(rig);
    }

    private void bill(int amount, String... references) {
        rig.send(Shop.HEADER
                        + Stream.of(references)
                                .map(one -> Shop.row("invoice.create", one, "", amount))
                                .collect(joining()))
                .exits(0);
    }

    @Test
    void whatIsReducedDeletedReopenedOrLeftADraftCountsAsTheProviderShowsIt() {
        bill(100, "REDUCED", "DELETED", "REOPENED", "DRAFT", "PART", "PAID");
        assertThat(rig.run("report", "receivables").out()).contains("Payments have not been fetched yet from acme");
        shop.customerPays("REOPENED", 100);
        rig.run("sync", "acme").exits(0);
        shop.edit("REDUCED", invoice -> invoice.put("sum", 61));
        shop.delete("DELETED");
        shop.edit("REOPENED", invoice -> invoice.put("paid", 0));
        shop.edit("DRAFT", invoice -> invoice.put("state", "draft"));
        shop.customerPays("PART", 75);
        shop.customerPays("PAID", 100);

        rig.run("sync", "acme").exits(1);

        assertThat(rig.column("amount_due")).containsExactly("61.00", "0.00", "100.00", "0.00", "25.00", "0.00");
        assertThat(rig.column("amount_paid")).containsExactly("0.00", "0.00", "0.00", "0.00", "75.00", "100.00");
        assertThat(rig.run("report", "receivables").out())
                .contains(
                        "Open: 186.00 EUR",
                        "Payments were last fetched on",
                        "100.00 EUR are still drafts",
                        "100.00 EUR are no longer at their providers");
    }

    @Test
    void aProviderThatGivesOnlyTotalsAndHasNoListIsFollowedToo() {
        rig.send(
                        "provider,reference,title,unit_price\nbyl,REDUCED,Rent,1000\nbyl,REOPENED,Rent,401\nbyl,DELETED,Rent,900\nbyl,DRAFT,Rent,708\n")
                .exits(0);
        List<String> ids = rig.column("provider_id");
        Books books = rig.sandbox.books("byl");
        rig.sandbox.pay("byl", Sandbox.KEY, ids.get(1));
        rig.run("sync", "byl");
        books.find("invoice", ids.get(0)).orElseThrow().put("amount", 600);
        books.find("invoice", ids.get(1)).orElseThrow().put("status", "open");
        books.remove("invoice", ids.get(2));
        books.find("invoice", ids.get(3)).orElseThrow().put("status", "draft");

        rig.run("sync", "byl").exits(1);

        assertThat(rig.run("report", "receivables").out()).contains("Open: 1,001.00 MNT");
    }

    @Test
    void anEarlierDayShowsWhatWasOwedThen() throws IOException {
        rig.send(Shop.HEADER + """
                acme,invoice.create,PAID-LATER,,Ash,2026-07-01,2026-07-31,100
                acme,invoice.create,PAID-BEFORE,,Ash,2026-07-01,2026-07-31,200
                acme,invoice.create,CREDITED,,Birch,2026-09-01,2026-09-20,400
                acme,invoice.create,DECEMBER,,Birch,2026-12-01,2026-12-02,800
                acme,credit_note.create,IN-SEPTEMBER,CREDITED,Birch,2026-09-30,,30
                acme,credit_note.create,IN-OCTOBER,CREDITED,Birch,2026-10-01,,50
                acme,credit_note.create,UNUSED,,Birch,2026-09-02,,7
                """).exits(0);
        shop.edit("PAID-LATER", invoice -> invoice.put("paid", 100).put("paid_on", "2026-10-01"));
        shop.edit("PAID-BEFORE", invoice -> invoice.put("paid", 200).put("paid_on", "2026-09-30"));
        rig.run("sync", "acme").exits(0);

        assertThat(rig.run("report", "ageing", "--as-of", "2026-09-30", "--csv")
                        .out()
                        .lines())
                .containsExactly(
                        "customer,currency,not_yet_due,days_1_30,days_31_60,days_61_90,days_over_90,unused_credit,amount_due",
                        "Ash,EUR,0.00,0.00,0.00,100.00,0.00,0.00,100.00",
                        "Birch,EUR,0.00,370.00,0.00,0.00,0.00,7.00,363.00",
                        "Total,EUR,0.00,370.00,0.00,100.00,0.00,7.00,463.00");
        assertThat(rig.run("report", "receivables", "--on", "2026-09-30").out())
                .contains("Open: 463.00 EUR, of which overdue on 2026-09-30: 470.00 EUR")
                .doesNotContain("DECEMBER", "PAID-BEFORE");
        assertThat(Sheet.column(Sheet.parse(rig.run("report", "ageing", "--csv").out()), "amount_due"))
                .containsExactly("1113.00", "1113.00");
        Visitor person = new Visitor(rig.serve().url());
        person.signIn(Rig.PASSWORD);
        assertThat(person.get("/receivables?on=2026-09-30").body())
                .contains("463.00", "Ash")
                .doesNotContain("800.00");
        assertThat(person.get("/receivables/invoices?show=overdue&on=2026-09-30")
                        .body())
                .contains("PAID-LATER", "370.00")
                .doesNotContain("DECEMBER");
        assertThat(person.api("GET", "/api/ageing?on=2026-09-30", "").body()).contains("Total,EUR,0.00,370.00");
        assertThat(person.get("/receivables/ageing.xlsx").body()).startsWith("PK");
    }

    @Test
    void aPlanThatIsChangedAtTheProviderAfterOurUpdateDiffers() {
        rig.send(Shop.HEADER
                        + Shop.row("recurring.create", "P", "", 2000)
                        + Shop.row("recurring.update", "U", "P", 3000))
                .exits(0);
        assertThat(rig.run("sync", "acme").exits(0).out()).contains("agrees with the ledger: 1 plan for 3,000.00 EUR");

        shop.edit("P", plan -> plan.put("sum", 99_000));

        assertThat(rig.run("sync", "acme").exits(1).out()).contains("1 total_differs");
        assertThat(rig.read("reports/reconciliation.csv")).contains("99000.00, ours is 3000.00");
    }

    @Test
    void aVoidFromThePageOrTheApiReadsTheInvoiceFirst() {
        bill(100, "PAID", "PART", "OPEN");
        List<String> ids = List.of("100000001", "100000002", "100000003");
        Visitor person = new Visitor(rig.serve().url());
        person.signIn(Rig.PASSWORD);
        String picks = "pick=" + String.join("&pick=", ids);
        String seen = Visitor.field(person.post("/void", picks).body(), "seen");
        shop.customerPays("PAID", 100);
        shop.customerPays("PART", 10);

        assertThat(person.post("/void/confirm", picks + "&seen=" + seen).body())
                .contains("Nothing was voided", "it is paid", "10.00 EUR of it is paid");
        assertThat(Json.read(person.api("POST", "/api/voids", "{\"documents\": " + ids + "}")
                                .body())
                        .findValuesAsText("problem"))
                .containsExactly("it is paid", "10.00 EUR of it is paid", "");
        assertThat(shop.writes).hasSize(3);
    }

    @Test
    void aSecondClickOnVoidLeadsToTheSameBatch() {
        bill(100, "A");
        Visitor person = new Visitor(rig.serve().url());
        person.signIn(Rig.PASSWORD);
        String page = person.post("/void", "pick=100000001").body();
        String form = "pick=100000001&seen=" + Visitor.field(page, "seen") + "&_form=one";

        String first = Visitor.location(person.post("/void/confirm", form));

        assertThat(Visitor.location(person.post("/void/confirm", form))).isEqualTo(first);
        Rig.eventually(() -> assertThat(person.get(first).body()).contains(">voided<", ">1 voided<"));
    }

    @Test
    void aVoidFromAFileGoesButNeedsAttentionIfSomethingWasPaidAndIsInTheLogAndTheHistory() throws IOException {
        bill(100, "PART", "OPEN");
        rig.send(Shop.HEADER + Shop.row("invoice.pay", "Y", "PART", 40)).exits(0);
        assertThat(rig.run("report", "receivables").out()).contains("Open: 160.00 EUR");

        Run voids = rig.send(Shop.HEADER
                        + Shop.row("invoice.void", "PART", "", "")
                        + Shop.row("invoice.void", "OPEN", "", ""))
                .exits(0);

        assertThat(voids.out())
                .containsOnlyOnce("needs attention")
                .contains("PART: it was voided though 40.00 EUR had been paid");
        assertThat(rig.run("status", "OPEN").out()).contains("voided", "by invoice.void OPEN");
        assertThat(Sheet.parse(rig.run("report", "acts", "--kind", "voided").out()))
                .extracting(row -> row.get("reference") + " " + row.get("customer") + " " + row.get("amount"))
                .containsExactlyInAnyOrder("PART Tea House 100.00", "OPEN Tea House 100.00");
        Visitor person = new Visitor(rig.serve().url());
        person.signIn(Rig.PASSWORD);
        assertThat(person.get("/").body()).contains("PART was voided although it had a payment");
        person.post("/batches/" + rig.lastBatch() + "/dismiss", "pick=300000001&reason=refunded");
        assertThat(person.get("/").body()).doesNotContain("PART was voided although it had a payment");
    }

    @Test
    void theAuditLogLeavesOutWhatDidNotHappenAndCanBeFiltered() throws IOException {
        bill(100, "A");
        rig.run("cancel", "acme", "A");
        rig.run("cancel", rig.lastBatch());
        rig.run("replay", rig.lastBatch());
        rig.run("account", "resume", "acme");

        List<Map<String, String>> log = Sheet.parse(rig.run("report", "acts").out());

        assertThat(Sheet.column(log, "act")).containsExactly("submitted");
        LocalDate day = LocalDate.parse(log.get(0).get("at").substring(0, 10));
        assertThat(rig.run(
                                "report",
                                "acts",
                                "--person",
                                System.getProperty("user.name"),
                                "--kind",
                                "Submitted",
                                "--day",
                                day.toString())
                        .out()
                        .lines())
                .hasSize(2);
        assertThat(rig.run("report", "acts", "--person", "%").out().lines()).hasSize(1);
        assertThat(rig.run("report", "acts", "--day", day.minusDays(1).toString())
                        .out()
                        .lines())
                .hasSize(1);
    }
}
