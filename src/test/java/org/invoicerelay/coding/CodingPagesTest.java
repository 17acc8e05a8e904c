package org.invoicerelay.coding;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.junit.jupiter.api.Test;

@StandIns("xero")
class CodingPagesTest extends RigTest {
    @Test
    void theConsoleShowsTheSumsAndOffersTheProvidersValues() {
        rig.run("doctor").exits(0);
        Visitor clerk = new Visitor(rig.serve().url());
        clerk.signIn(Rig.PASSWORD);

        String upload = Visitor.location(
                clerk.upload(
                        "a.csv",
                        "provider,reference,customer_code,currency,due_days,unit_price,account_code\nxero,A,W200,GBP,30,100,210\nxero,B,W200,GBP,30,5,Rnt\n"));
        assertThat(clerk.get(upload).body())
                .contains("Account 210 (Consulting), at xero", "at the provider: Wren Catering Limited");
        clerk.post(upload, "");
        rig.awaitBatches(1);

        assertThat(clerk.get("/batches/" + rig.lastBatch() + "/fix").body())
                .contains("list=\"values-xero-6\"", "<option value=\"220\">")
                .doesNotContain("<option value=\"250\">");
    }
}
