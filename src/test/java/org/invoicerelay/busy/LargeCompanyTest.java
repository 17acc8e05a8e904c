package org.invoicerelay.busy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.rig.Made;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A small batch asks for its own customers and references, and does not read the company. */
class LargeCompanyTest extends BusyCompany {
    private List<String> seed(String type) {
        List<String> customers = rig.colleague(type).seed(3000, 3000);
        rig.run("doctor").exits(0);
        calls();
        return customers;
    }

    private static String five(String type, String customer) {
        return IntStream.range(0, 5)
                .mapToObj(i -> invoice(type, "N-" + i, customer + i, 100))
                .collect(joining());
    }

    @ParameterizedTest
    @CsvSource({"stripe,35", "xero,10", "quickbooks,10"})
    void fiveInvoicesTakeAFewCalls(String type, int most) {
        List<String> customers = seed(type);

        send(five(type, "Client 150")).exits(0);
        assertThat(calls()).isLessThanOrEqualTo(most);
        assertThat(Made.customerIdOf(numbered(type, "N-3").get(0))).isEqualTo(customers.get(1503));

        send(five(type, "New ").replace("N-", "M-")).exits(0);
        assertThat(calls()).isLessThanOrEqualTo(most);
        assertThat(rig.sandbox.books(type).created("customer")).hasSize(3006);
    }

    @AtEach
    void anOldInvoiceIsFoundThoughOthersAreBeingAdded(String type) {
        List<String> customers = seed(type);
        before(type, 1, listOf(type, "invoice"), () -> type(type, "OTHER", customers.get(9), 5));

        send(
                        invoice(type, "OLD-7", "Client 7", 57),
                        invoice(type, "OLD-8", "Client 1", 58),
                        invoice(type, "N-1", "Client 7", 57))
                .exits(1);

        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "delivered");
        assertThat(rig.column("message").get(1)).contains("another customer");
    }

    @Test
    void aLongListThatIsBeingAddedToIsReadOnce() {
        List<String> customers = rig.colleague("stripe").seed(1, 450);
        before("stripe", 3, listOf("stripe", "invoice"), () -> type("stripe", "OTHER", customers.get(0), 5));

        send(invoice("stripe", "OLD-0", "Client 0", 50), invoice("stripe", "N-1", "Client 0", 50))
                .exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate", "delivered");
        assertThat(calls()).isLessThan(15);
    }

    @Test
    void customersThatStripeRefusesDoNotHaveTheListReadAgain() {
        seed("stripe");
        rig.fail(Script.Rule.of(Fault.REJECT).on("v1/customers").atMost(4));

        send(five("stripe", "New ")).exits(1);

        assertThat(rig.column("status")).containsExactly("rejected", "rejected", "rejected", "rejected", "delivered");
        assertThat(calls()).isLessThanOrEqualTo(35);
    }

    @Test
    void withoutStripesSearchTheListIsReadBeforeACustomerIsCreated() {
        List<String> customers = seed("stripe");
        rig.sandbox.books("stripe").set("search", false);

        send(invoice("stripe", "N-1", "Client 5", 10).replace("client5@", "Client5@"))
                .exits(0);

        assertThat(Made.customerIdOf(numbered("stripe", "N-1").get(0))).isEqualTo(customers.get(5));
    }

    @ParameterizedTest
    @CsvSource({"stripe,true", "xero,true", "quickbooks,true", "quickbooks,false"})
    void aCodeOutweighsAnotherCustomersName(String type, boolean listsAreKept) {
        String row =
                "provider,reference,customer_code,customer_name,customer_email,currency,due_days,description,unit_price\n%s,%s,C-1,%s,GBP,30,Tea,10\n";
        rig.colleague(type).seed(1500, 0);
        rig.send(row.formatted(type, "N-1", "Ash,a@example.com")).exits(0);
        addCustomer(type, "Ash and Daughters");
        rig.colleague(type).seed(200, 0);
        if (listsAreKept) {
            rig.run("doctor").exits(0);
        }

        rig.send(row.formatted(type, "N-2", "Ash and Daughters,b@example.com")).exits(0);

        assertThat(Made.customerIdOf(numbered(type, "N-2").get(0)))
                .isEqualTo(Made.customerIdOf(numbered(type, "N-1").get(0)));
    }

    @AtEach
    void aCustomerWhomTheSearchOverlooksIsNotCreatedAgain(String type) {
        rig.colleague(type).seed(1500, 0);
        String id = rig.colleague(type).addCustomer("Acme  Ltd", "a@example.com, b@example.com");
        seed(type);

        send(invoice(type, "N-1", "Acme Ltd", 10).replace("acmeltd@", "b@")).exits(0);

        assertThat(Made.customerIdOf(numbered(type, "N-1").get(0))).isEqualTo(id);
    }

    @AtEach
    void aNameIsAlsoSearchedForAsItIsTyped(String type) {
        rig.colleague(type).seed(1500, 0);
        String id = addCustomer(type, "Two  Gaps");
        rig.colleague(type).seed(200, 0);

        send(invoice(type, "N-1", "Two  Gaps", 10).replace("twogaps@example.com", ""))
                .exits(0);

        assertThat(Made.customerIdOf(numbered(type, "N-1").get(0))).isEqualTo(id);
    }

    @Test
    void codesThatQuickbooksCannotSearchForDoNotHaveTheListRead() {
        seed("quickbooks");

        rig.send(
                        "provider,reference,customer_code,customer_name,currency,description,unit_price\nquickbooks,N-1,C-1,Client 2000,GBP,Tea,10\nquickbooks,N-2,C-2,New,GBP,Tea,10\n")
                .exits(0);

        assertThat(rig.requests)
                .filteredOn(request -> request.query().toString().contains("STARTPOSITION 1001"))
                .isEmpty();
    }

    @AtEach
    void aNameStaysTextInTheProvidersQueryLanguage(String type) {
        List<String> names = List.of("O'Neil \\ Sons", "Bar \" OR Name==\"x", "a') AND Id IN ('1");
        List<String> ids = names.stream()
                .map(name -> rig.colleague(type).addCustomer(name, "office@example.com"))
                .toList();
        seed(type);

        rig.send("provider,reference,customer_name,currency,due_days,description,unit_price\n"
                        + IntStream.range(0, 3)
                                .mapToObj(i -> type + ",N-" + i + ",\""
                                        + names.get(i).replace("\"", "\"\"") + "\",GBP,30,Tea,10\n")
                                .collect(joining()))
                .exits(0);

        assertThat(IntStream.range(0, 3)
                        .mapToObj(
                                i -> Made.customerIdOf(numbered(type, "N-" + i).get(0))))
                .isEqualTo(ids);
    }
}
