package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every form that changes something is posted twice at once, and once from a page that has gone stale. The audit log, the batches
 * and the provider's own records show what happened.
 */
@StandIns("wisecp")
class EveryFormTest extends ConsoleTest {
    private static final String AT_WISECP =
            "provider,reference,customer_id,currency,due_days,description,unit_price\nwisecp,F-1,7,TRY,30,Tea,100\n";
    static final String PASSWORD = "a long enough password";

    /** These only show the next page. */
    private static final List<String> ONLY_SHOWING = List.of(
            "/upload",
            "/upload/{id}/match",
            "/batches/{name}/fix",
            "/documents/{id}/correct",
            "/documents/{id}/credit",
            "/void",
            "/batches/{name}/cancel/ticked");

    Shop shop;
    TextBrowser ada;
    TextBrowser bo;

    Rig rig() {
        return rig;
    }

    private void start(Form form) {
        shop = new Shop(rig);
        rig.accounts("max-attempts", 1).accounts("max-in-flight", 1);
        Visitor operator = new Visitor(site());
        operator.signIn(Rig.PASSWORD);
        operator.post("/setup/approval", "currency=EUR&batch-above=1000");
        ada = admin(operator, "ada");
        bo = admin(operator, "bo");
        form.prepare().accept(this);
        form.open().accept(this, ada);
    }

    private TextBrowser admin(Visitor operator, String name) {
        operator.post("/people", "role=admin&name=" + name + "&password=" + PASSWORD);
        TextBrowser person = new TextBrowser();
        person.open(site());
        person.signIn(name, PASSWORD);
        return person;
    }

    @Test
    void noFormIsLeftOut() {
        assertThat(AccessTest.routes().stream()
                        .filter(route -> route.matches("POST (?!/api/|/webhooks/).*"))
                        .map(route -> route.substring("POST ".length())))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(Form.all().map(Form::route).distinct(), ONLY_SHOWING.stream())
                                .toList());
    }

    @ParameterizedTest
    @MethodSource("org.invoicerelay.console.Form#all")
    void aDoubleClickDoesItOnce(Form form) {
        start(form);
        Effects before = effects();

        assertThat(ada.doubleClick(form.button())).matches(form.route().replaceAll("\\{\\w+}", "[^/]+"));

        Effects after = effects();
        assertThat(after.acts.subList(before.acts.size(), after.acts.size()))
                .isNotEmpty()
                .doesNotHaveDuplicates();
        assertThat(after.batches - before.batches).isLessThanOrEqualTo(1);
        assertThat(after.writes).doesNotHaveDuplicates();
        assertThat(ada.text()).doesNotContain("That did not work", "Nothing was");
    }

    @ParameterizedTest
    @MethodSource("org.invoicerelay.console.Form#all")
    void aStalePageDoesNothingThatItDidNotShow(Form form) {
        start(form);
        if (form.meanwhile() == null) {
            form.open().accept(this, bo);
            bo.press(form.button());
        } else {
            form.meanwhile().accept(this);
        }
        Effects before = effects();

        ada.press(form.button());

        Effects after = effects();
        assertThat(after.acts).hasSize(before.acts.size() + form.doneAgain());
        assertThat(after.batches).isEqualTo(before.batches);
        assertThat(after.writes).isEqualTo(before.writes);
        assertThat(ada.text()).doesNotContain("The server could not do this");
    }

    private record Effects(List<String> acts, int batches, List<String> writes) {}

    /** Once nothing is being sent any more. */
    private Effects effects() {
        Rig.eventually(() -> assertThat(rig.ledger().rows("""
            SELECT d.id FROM document d JOIN batch b ON b.id = d.batch_id WHERE d.state IN ('waiting', 'queued', 'sending')
            AND b.stopped_by IS NULL AND (b.approval_reason IS NULL OR b.approved_by IS NOT NULL)""")).isEmpty());
        return new Effects(
                rig.ledger().rows("SELECT actor || ' ' || act || ' ' || subject FROM act ORDER BY rowid"),
                rig.ledger().rows("SELECT id FROM batch").size(),
                Stream.concat(
                                shop.writes.stream().map(Object::toString),
                                rig.invoices("wisecp").stream()
                                        .map(invoice -> invoice.path("total").asText()))
                        .toList());
    }

    void submit(String csv) {
        assertThat(new Visitor(site()).api("POST", "/api/batches", csv).statusCode())
                .isEqualTo(202);
        effects();
    }

    void openBatch(TextBrowser person, String rest) {
        person.open("/batches/" + rig.newestBatch() + rest);
    }

    void leaveFault() {
        submit(invoices(1, 10) + "acme,BAD,Ash,Tea,x\n");
    }

    void leaveInDoubt() {
        submitDuring(Fault.DROP, AT_WISECP, "in_doubt");
    }

    void leaveFailed() {
        submitDuring(Fault.UNAVAILABLE, AT_WISECP + "wisecp,F-2,7,TRY,30,Tea,200\n", "failed");
    }

    private void submitDuring(Fault fault, String csv, String status) {
        rig.fail(Script.Rule.of(fault));
        submit(csv);
        Rig.eventually(() -> assertThat(
                        rig.ledger().rows("SELECT state FROM document WHERE state <> 'in_doubt' OR needs_person = 1"))
                .containsOnly(status));
        rig.sandbox.script().clear();
    }

    void leaveStopped() {
        pause(bo);
        new Visitor(site())
                .api("POST", "/api/batches", AT_WISECP + "wisecp,F-2,7,TRY,30,Tea,200\nwisecp,F-3,7,TRY,30,Tea,300\n");
        rig.ledger().execute("UPDATE batch SET stopped_by = 'somebody'");
        rig.run("account", "resume", "wisecp").exits(0);
    }

    void pause(TextBrowser person) {
        person.open("/accounts");
        person.press("Pause wisecp");
    }

    void keepCustomerId(int id) {
        new Visitor(site()).api("POST", "/api/customers", "provider,customer,customer_id\nwisecp,Ash," + id + "\n");
    }

    void fillInAccount(TextBrowser person) {
        person.open("/setup/new/stripe");
        person.type("name", "shop");
        person.type("base-url", "http://127.0.0.1:" + rig.sandbox.port() + "/stripe");
        person.type("api-key", Sandbox.KEY);
    }
}
