package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;

/** Roles and limits go by what a batch does to money, whichever way it comes in. */
@StandIns({"bazarbay", "billgate", "byl"})
class StakesTest extends BothLedgers {
    private static final String BYL = "provider,reference,title,unit_price\n";

    @Test
    void aClerksVoidWaitsForAnApproverByPageAndByApi() {
        rig.send(Workload.csv(2, "billgate")).exits(0);
        String password =
                rig.run("user", "add", "cy", "--role", "clerk").exits(0).out().strip();
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn("cy", password);
        String token = clerk.post("/me/token", "").body().replaceAll("(?s).*<code>([^<]+).*", "$1");
        String file = "provider,operation,reference\nbillgate,invoice.delete,N-";

        String review = Visitor.location(clerk.upload("v.csv", file + "0\n"));
        assertThat(clerk.get(review).body())
                .contains("This batch voids 1 document for 100.00 THB.", "a void needs an approver");
        clerk.post(review, "");
        String byPage = rig.newestBatch();
        assertThat(clerk.send(
                                "POST",
                                "/api/batches",
                                file + "1\n",
                                "Authorization",
                                "Bearer " + token,
                                "Content-Type",
                                "text/csv")
                        .body())
                .contains("voids 1 document for 101.00 THB", "a void needs an approver");
        rig.run("resume", byPage).exits(1);

        assertThat(rig.sandbox.books("billgate").all("invoice")).hasSize(2);
        rig.run("approve", byPage).exits(0);
        assertThat(rig.sandbox.books("billgate").all("invoice")).hasSize(1);
        assertThat(rig.run("report", "acts", "--kind", "voided", "--person", "cy")
                        .out())
                .contains("N-0,Siam Tea,100.00,THB");
    }

    @Test
    void aNewPriceAndABillOfAPlanCountTowardsTheLimits() {
        rig.settings("approval: {document-above: {KZT: 50000}}");
        String header = "provider,operation,reference,target,customer_phone,interval,title,unit_price\n";
        rig.send(header + "bazarbay,recurring.create,P,,87001234567,monthly,Rent,3000\n")
                .exits(0);
        rig.send(header + "bazarbay,recurring.bill_now,B1,P,,,,\nbazarbay,recurring.update,U0,P,,,Lease,\n")
                .exits(0);

        assertThat(rig.send(header + "bazarbay,recurring.update,U1,P,,,,2400000\n")
                        .exits(1)
                        .err())
                .contains("\"U1\" is for 2,400,000.00 KZT");
        assertThat(rig.sandbox
                        .books("bazarbay")
                        .created("recurring")
                        .get(0)
                        .path("amount")
                        .asInt())
                .isEqualTo(3000);
        rig.run("approve", rig.newestBatch()).exits(0);
        assertThat(rig.send(header + "bazarbay,recurring.bill_now,B2,P,,,,\n")
                        .exits(1)
                        .err())
                .contains("\"B2\" is for 2,400,000.00 KZT");
        assertThat(rig.send(header + "bazarbay,recurring.bill_now,B3,id:55,,,,\n")
                        .exits(1)
                        .err())
                .contains("\"B3\" bills an amount that the ledger does not know");
    }

    @Test
    void aPlanIsWeighedByItsTemplateWhereverThatStands() {
        rig.settings("approval: {batch-above: {THB: 50000}}");
        String header =
                "provider,operation,reference,template,customer_id,interval,start_date,due_days,description,unit_price\n";
        String template = "billgate,template.create,T,,,,,30,Rent,9630000\n";
        String plan = "billgate,recurring.create,P,T,22,monthly,2031-01-01,,,\n";
        assertThat(rig.run("check", rig.file(header + plan + template)).exits(0).out())
                .contains("starts 1 plan", "would wait for approval");
        rig.send(header + template).exits(0);

        assertThat(rig.send(header + plan).exits(1).err()).contains("it comes to 9,630,000.00 THB");

        assertThat(rig.sandbox.books("billgate").created("recurring")).isEmpty();
    }

    @Test
    void aTemplateThatIsSentAgainForMoreIsANewPrice() {
        rig.settings("approval: {batch-above: {THB: 50000}}");
        String header = "provider,operation,reference,due_days,description,unit_price\n";
        rig.send(header + "billgate,template.create,T,x,Rent,100\n").exits(1);

        assertThat(rig.send(header + "billgate,template.create,T,30,Rent,9630000\n")
                        .exits(1)
                        .err())
                .contains("it comes to 9,630,000.00 THB");
    }

    @Test
    void anUnknownAmountInNoStatedCurrencyMeetsAnyLimit() {
        Shop shop = new Shop(rig);
        rig.write(
                "mappings/acme/provider.yaml",
                rig.read("mappings/acme/provider.yaml").replace("currency: EUR\n", ""));
        rig.settings("approval: {batch-above: {EUR: 100}}");

        assertThat(rig.send("provider,operation,reference,target\nacme,recurring.bill_now,B,id:5\n")
                        .exits(1)
                        .err())
                .contains("an amount that the ledger does not know");

        assertThat(shop.writes).isEmpty();
    }

    @Test
    void duplicatesAndConflictsAreNotAtStakeUntilOneIsToBeSent() {
        rig.settings("approval: {batch-above: {MNT: 100}}");
        rig.send(BYL + "byl,A,Rent,90\nbyl,007,Rent,150\nbyl,B,Rent,x\n").exits(1);
        rig.run("approve", rig.newestBatch()).exits(1);
        String again = rig.file(BYL + "byl,A,Rent,90\nbyl,7,Rent,150\nbyl,B,Rent,20\n");
        assertThat(rig.run("check", again).out())
                .contains("It bills 1 invoice for 20.00 MNT.")
                .doesNotContain("approval");

        rig.run("send", again).exits(1);
        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "delivered");

        assertThat(rig.run("replay", rig.lastBatch(), "--allow-look-alikes")
                        .exits(1)
                        .err())
                .contains("waits for approval: it comes to 150.00 MNT", "not counted while they were conflicts");
        assertThat(rig.invoices("byl")).hasSize(3);
        rig.run("approve", rig.newestBatch()).exits(0);
        assertThat(rig.invoices("byl")).hasSize(4);
    }

    @Test
    void aCorrectionOfABatchThatAwaitsApprovalWaitsTooByFileAndByApi() {
        rig.settings("approval: {batch-above: {MNT: 100}}");
        rig.send(BYL + "byl,A,Rent,90\nbyl,B,Rent,90\nbyl,C,Rent,x\n").exits(1);
        String month = rig.newestBatch();

        assertThat(rig.send(BYL + "byl,A,Rent,80\n").exits(1).err())
                .contains("it repeats or corrects rows of " + month);
        Visitor api = new Visitor(rig.serve().url());
        String edit = "{\"documents\": [100000003], \"rows\": {\"4\": {\"unit_price\": \"5\", \"reference\": \"D\"}}";
        String path = "/api/batches/" + month + "/corrections";
        String seal =
                Json.read(api.api("POST", path, edit + "}").body()).path("seal").asText();
        assertThat(api.api("POST", path, edit + ", \"seal\": \"" + seal + "\"}").body())
                .contains("it repeats or corrects rows of " + month);

        rig.send(BYL + "byl,UNRELATED,Rent,1\n").exits(0);
        assertThat(rig.invoices("byl")).hasSize(1);
    }
}
