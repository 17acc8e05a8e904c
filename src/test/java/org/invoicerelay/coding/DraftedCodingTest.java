package org.invoicerelay.coding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.invoicerelay.rig.Booked;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.Test;

@StandIns("xero")
class DraftedCodingTest extends RigTest {
    @Test
    void aDraftReadsCodingAndWordsForPricesWithTax() {
        String file = rig.file("""
Bill No,Client,Bill Date,Due Date,Details,Price,VAT %,Basis,Nominal Code,Cost Centre,Customer PO,Town
7,Heron Works,2099-03-02,2099-04-01,Plans,120.00,20,Tax Inclusive,210,Region=North,PO 5,Derby
8,Heron Works,2099-03-02,2099-04-01,Plans,120.00,20,Tax Exclusive,200,,PO 6,Derby
""");
        String profile = rig.write(
                        "profiles/own.yaml", rig.run("profile", "suggest", file).out())
                .toString();

        rig.run("send", file, "--profile", profile, "--set", "provider=xero", "--set", "currency=GBP")
                .exits(0);

        assertThat(Booked.of(rig, "xero", "7").fields())
                .containsAllEntriesOf(Map.of("total", "120", "order_number", "PO 5", "address_city", "Derby"));
        assertThat(Booked.of(rig, "xero", "7").lines().get(0))
                .containsEntry("account_code", "210")
                .containsEntry("tracking", "Region=North");
        assertThat(Booked.of(rig, "xero", "8").get("total")).isEqualTo("144");
    }

    @Test
    void columnsOfUnknownWordsCanBeAnsweredAsTracking() {
        String file = rig.file("""
        Bill No,Client,Bill Date,Due Date,Details,Price,Region,Team
        7,Heron Works,2099-03-02,2099-04-01,Plans,120.00,North,Sales
        8,Heron Works,2099-03-02,2099-04-01,Plans,130.00,South,Service
        9,Heron Works,2099-03-02,2099-04-01,Plans,140.00,South,Service
        """);
        String draft = rig.run("profile", "suggest", file).out();
        String profile = rig.write(
                        "profiles/own.yaml",
                        draft.replace("# - \"Team\": \"tracking\"", "- Region: tracking\n  - Team: tracking"))
                .toString();

        rig.run("send", file, "--profile", profile, "--set", "provider=xero", "--set", "currency=GBP")
                .exits(0);

        assertThat(Booked.of(rig, "xero", "8").each("tracking")).containsExactly("Region=South|Team=Service");
    }
}
