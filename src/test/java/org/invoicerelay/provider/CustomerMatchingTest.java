package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of the provider's customers a row is billed to, by the stand-in's own record. */
@StandIns({"quickbooks", "stripe", "xero"})
class CustomerMatchingTest extends RigTest {
    private static final String HEADER = "reference,customer_name,customer_email,currency,due_days,unit_price\n";

    private Run send(String type, String csv) {
        return rig.send(csv, "--set", "provider=" + type);
    }

    private List<String> billed(String type) {
        return rig.invoices(type).stream()
                .sorted(Comparator.comparing(Made::amountOf))
                .map(invoice -> invoice.at("/Contact/Name")
                        .asText(invoice.at("/CustomerRef/name")
                                .asText(invoice.path("customer_name").asText())))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickbooks", "stripe", "xero"})
    void firmsThatShareAnAddressStayApart(String type) {
        send(
                        type,
                        HEADER
                                + "A,Teal Group Ltd,books@teal.example,GBP,30,1\nB,Rook Stores Ltd,books@teal.example,GBP,30,2\n")
                .exits(0);
        send(
                        type,
                        HEADER
                                + "C,rook stores ltd,books@teal.example,GBP,30,3\nD,\"Teal Group, Limited\",books@teal.example,GBP,30,4\nE,Teal Group North,books@teal.example,GBP,30,5\n")
                .exits(0);

        assertThat(billed(type))
                .containsExactly(
                        "Teal Group Ltd", "Rook Stores Ltd", "Rook Stores Ltd", "Teal Group Ltd", "Teal Group North");
        assertThat(rig.sandbox.books(type).created("customer")).hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickbooks", "stripe", "xero"})
    void aNameOutweighsAnotherCustomersAddress(String type) {
        send(type, HEADER + "A,Teal,a@teal.example,GBP,30,1\nB,Rook,b@rook.example,GBP,30,2\n")
                .exits(0);
        send(type, HEADER + "C,Rook,a@teal.example,GBP,30,3\n").exits(0);

        assertThat(billed(type)).containsExactly("Teal", "Rook", "Rook");
        assertThat(rig.column("message").get(0)).contains("another e-mail address");
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickbooks", "stripe", "xero"})
    void anAccountMayStillMatchByAddress(String type) {
        rig.accounts("match-by-email", true);
        send(type, HEADER + "A,Teal,a@teal.example,GBP,30,1\nB,Rook,a@teal.example,GBP,30,2\n")
                .exits(0);

        assertThat(billed(type)).containsExactly("Teal", "Teal");
        assertThat(rig.column("message").get(1)).contains("went to the provider's customer \"Teal\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickbooks", "xero"})
    void anArchivedCustomerIsReportedAndNotMadeAgain(String type) {
        send(type, HEADER + "A,Old Mill Dairy,,GBP,30,1\n").exits(1);

        assertThat(rig.column("status")).containsExactly("rejected");
        assertThat(rig.column("message").get(0)).contains("\"Old Mill Dairy\" is archived");
        assertThat(rig.sandbox.books(type).created("customer")).hasSize(1);
    }

    @Test
    void aSubCustomerIsFoundOrMadeUnderItsParent() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("DocNumber").atMost(1));
        send("quickbooks", HEADER + """
A,Wren Catering:Station Cafe,office@wren.example,GBP,30,1
B,Station Cafe,,GBP,30,2
C,Wren Catering:Pier Kiosk,office@wren.example,GBP,30,3
D,Finch Homes:Plot 4:Garage,,GBP,30,4
E,Finch Homes:Plot 5,,GBP,30,5
""").exits(0);

        assertThat(billed("quickbooks"))
                .containsExactly("Station Cafe", "Station Cafe", "Pier Kiosk", "Garage", "Plot 5");
        assertThat(rig.sandbox.books("quickbooks").created("customer").stream()
                        .skip(1)
                        .map(customer -> customer.path("FullyQualifiedName").asText()))
                .containsExactlyInAnyOrder(
                        "Wren Catering:Pier Kiosk",
                        "Finch Homes",
                        "Finch Homes:Plot 4",
                        "Finch Homes:Plot 4:Garage",
                        "Finch Homes:Plot 5");
    }

    @Test
    void xerosAccountNumberCountsAsACode() {
        send(
                        "xero",
                        "reference,customer_code,customer_name,currency,due_days,unit_price\nA,w200,Wren Catering Ltd,GBP,30,70\n")
                .exits(0);

        assertThat(billed("xero")).containsExactly("Wren Catering Limited");
        assertThat(rig.sandbox.books("xero").created("customer")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickbooks", "stripe", "xero"})
    void onlyTheEndOfANameIsItsLegalForm(String type) {
        send(type, HEADER + "A,Rose Ltd,a@rose.example,GBP,30,1\n").exits(0);
        send(
                        type,
                        HEADER
                                + "B,Rose SA Holdings Ltd,a@rose.example,GBP,30,2\nC,Rose Spa Ltd,a@rose.example,GBP,30,3\nD,Rose & Co. Limited,a@rose.example,GBP,30,4\n")
                .exits(0);

        assertThat(billed(type)).containsExactly("Rose Ltd", "Rose SA Holdings Ltd", "Rose Spa Ltd", "Rose Ltd");
    }
}
