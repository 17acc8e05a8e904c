package org.invoicerelay.busy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.invoicerelay.rig.Made;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A credit note is judged against its invoice as the provider shows it now. */
class CreditsTest extends BusyCompany {
    private void assertRefused(String type, int made, String why) {
        assertThat(rig.column("status")).last().isEqualTo("invalid");
        assertThat(rig.column("message")).last().asString().contains(why);
        assertThat(rig.sandbox.books(type).created("credit_note")).hasSize(made);
    }

    @AtEach
    void anotherCustomersInvoiceIsNotCredited(String type) {
        addCustomer(type, "Birch");
        String typed = type(type, "T-1", addCustomer(type, "Ash"), 100);
        send(invoice(type, "N-1", "Ash", 100)).exits(0);

        for (String target : List.of("N-1", "id:" + typed)) {
            send(credit(type, "C-1", target, "Birch", "Tea,1,10,")).exits(1);

            assertRefused(type, 0, "for another customer");
        }
    }

    @AtEach
    void anInvoiceThatWasVoidedThereIsNotCredited(String type) {
        send(invoice(type, "N-1", "Ash", 100)).exits(0);
        rig.colleague(type).voidInvoice(first("provider_id"));

        send(credit(type, "C-1", "N-1", "Ash", "Tea,1,10,")).exits(1);

        assertRefused(type, 0, "is void");
    }

    @AtEach
    void whatAColleagueHasCreditedCountsAndWhatWasPaidDoesNot(String type) {
        send(invoice(type, "N-1", "Ash", 100)).exits(0);
        rig.colleague(type).credit(first("provider_id"), BigDecimal.valueOf(30));
        rig.colleague(type).pay(first("provider_id"), BigDecimal.valueOf(70));

        send(credit(type, "C-1", "N-1", "Ash", "Tea,1,60,"), credit(type, "C-2", "N-1", "Ash", "Tea,1,20,"))
                .exits(1);

        assertThat(first("status")).isEqualTo("delivered");
        assertRefused(type, 2, "10.00 GBP is not yet credited");
    }

    @AtEach
    void anInvoiceThatIsNamedByItsIdIsNotCreditedBeyondItsTotal(String type) {
        String target = "id:" + type(type, "T-1", addCustomer(type, "Ash"), 100);

        send(credit(type, "C-1", target, "Ash", "Tea,1,1000,")).exits(1);
        assertRefused(type, 0, "is for 100.00 GBP");

        send(credit(type, "C-1", target, "Ash", "Tea,1,100,")).exits(0);
    }

    @AtEach
    void theInvoiceIsReadAgainBeforeARetry(String type) {
        send(invoice(type, "N-1", "Ash", 100)).exits(0);
        String id = first("provider_id");
        rig.fail(Script.Rule.of(Fault.THROTTLE).atMost(1));
        before(
                type,
                1,
                type.equals("xero") ? "PUT" : "POST",
                () -> rig.colleague(type).voidInvoice(id));

        send(credit(type, "C-1", "N-1", "Ash", "Tea,1,10,")).exits(1);

        assertRefused(type, 0, "is void");
    }

    @AtEach
    void theCreditThatFinishesALineTakesTheTaxThatRemains(String type) throws IOException {
        send(invoice(type, "N-1", "Ash", "Chair,2,62.48,20")).exits(0);
        String both = credit(type, "C-1", "N-1", "Ash", "Chair,1,62.48,20")
                + credit(type, "C-2", "N-1", "Ash", "Chair,1,62.48,20");
        rig.run("check", rig.file(HEADER + both)).exits(0);

        send(both).exits(0);

        assertThat(rig.column("total")).containsExactly("74.98", "74.97");
        assertThat(rig.column("message").get(1)).contains("its tax is 12.49 GBP");
        assertThat(rig.sandbox.books(type).created("credit_note"))
                .extracting(Made::amountOf)
                .containsExactly(new BigDecimal("74.98"), new BigDecimal("74.97"));
        rig.run("sync", type).exits(0);
        assertThat(receivables()).isEmpty();
        send(both).exits(0);
        assertThat(rig.column("status")).containsOnly("duplicate");
        rig.run("doctor").exits(0);
    }

    @AtEach
    void neitherALineNorItsTaxIsCreditedTwice(String type) {
        send(invoice(type, "N-1", "Ash", "Chair,1,100,20"), invoice(type, "N-1", "Ash", "Books,1,500,"))
                .exits(0);
        send(credit(type, "C-1", "N-1", "Ash", "Chair,1,100,20")).exits(0);

        send(credit(type, "C-2", "N-1", "Ash", "chair,1,100,20")).exits(1);
        assertRefused(type, 1, "only 0.00 GBP of the line");

        send(credit(type, "C-2", "N-1", "Ash", "Returned,1,100,20")).exits(1);
        assertRefused(type, 1, "only 0.00 GBP of the tax at 20%");
    }

    @ParameterizedTest
    @CsvSource({
        "xero,Allocations,100,-40.00",
        "xero,Allocations,70,-10.00",
        "quickbooks,/payment,100,-40.00",
        "quickbooks,/payment,70,-10.00"
    })
    void aPaymentBeforeTheCreditIsAppliedLeavesItUnused(String type, String call, int paid, BigDecimal unused)
            throws IOException {
        send(invoice(type, "N-1", "Ash", 100)).exits(0);
        String id = first("provider_id");
        before(type, 1, call, () -> rig.colleague(type).pay(id, BigDecimal.valueOf(paid)));

        send(credit(type, "C-1", "N-1", "Ash", "Tea,1,40,")).exits(0);

        rig.run("sync", type).exits(0);
        assertThat(receivables()).isEqualTo(Map.of("C-1", unused));
    }

    @Test
    void creditInAStripeCustomersBalanceIsDeductedOnce() throws IOException {
        send(invoice("stripe", "N-1", "Ash", 100)).exits(0);
        rig.colleague("stripe").pay(first("provider_id"), BigDecimal.valueOf(100));
        send(credit("stripe", "C-1", "N-1", "", "Tea,1,30,")).exits(0);
        rig.run("sync", "stripe").exits(0);
        assertThat(receivables()).isEqualTo(Map.of("C-1", new BigDecimal("-30.00")));

        send(invoice("stripe", "N-2", "Ash", 20)).exits(0);
        assertThat(receivables()).isEqualTo(Map.of("C-1", new BigDecimal("-10.00")));

        send(invoice("stripe", "N-3", "Ash", 100)).exits(0);
        rig.run("sync", "stripe").exits(0);
        assertThat(receivables()).isEqualTo(Map.of("N-3", new BigDecimal("90.00")));
    }

    @Test
    void aStripeCustomersDebtIsNotChargedAndItsCouponIsNotApplied() {
        rig.editSettings("    stripe:\n", "    stripe:\n      collect: automatically\n");
        rig.sandbox
                .books("stripe")
                .find("customer", addCustomer("stripe", "Ash"))
                .orElseThrow()
                .put("balance", 25_000)
                .putObject("discount")
                .put("percent_off", 10);

        send(invoice("stripe", "N-1", "Ash", 100)).exits(0);

        assertThat(first("message")).contains("adds 250.00");
        assertThat(Made.amountOf(rig.invoices("stripe").get(0))).isEqualByComparingTo("100");
        assertThat(rig.sandbox.books("stripe").created("charge")).isEmpty();
    }

    @Test
    void anAmountThatStripeCarriesForwardIsSaidToBe() {
        send(invoice("stripe", "N-1", "Ash", "Tea,1,0.10,")).exits(0);

        assertThat(first("message")).contains("adds the amount to the customer's next invoice");
    }

    @Test
    void aCopyOfTheReleasedQueryTemplateIsEnough() {
        rig.write("mappings/quickbooks/query.jslt", """
        def of(entity, parameters)
          {"query": {"query": "select * from " + $entity}}
        """);
        send(invoice("quickbooks", "N-1", "Ash", 100)).exits(0);
        rig.colleague("quickbooks").pay(first("provider_id"), BigDecimal.TEN);

        send(credit("quickbooks", "C-1", "N-1", "Ash", "Tea,1,10,")).exits(0);
    }

    @AtEach
    void aTargetThatIsNotThereHoldsUpNothingElse(String type) {
        addCustomer(type, "Ash");

        send(credit(type, "C-1", "id:99999", "Ash", "Tea,1,10,"), invoices(type, 3))
                .exits(1);

        assertThat(rig.column("status")).containsExactly("rejected", "delivered", "delivered", "delivered");
        assertThat(first("message")).contains("has no such invoice");
    }

    @AtEach
    void aCreditNoteMayNameItsCustomerAsTheProviderDoes(String type) {
        rig.colleague(type).addCustomer("Beta Limited", emailOf("Beta Ltd."));
        send(invoice(type, "N-1", "Beta Ltd.", 100)).exits(0);

        send(credit(type, "C-1", "N-1", "Beta Limited", "Tea,1,10,")).exits(0);
    }
}
