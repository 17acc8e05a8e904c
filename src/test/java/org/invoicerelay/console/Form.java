package org.invoicerelay.console;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A form that changes something, as {@link EveryFormTest} uses it.
 *
 * @param open brings a person to the form and fills it in
 * @param meanwhile what the other person does while the page is open; null to use the same form
 * @param doneAgain how many more lines the audit log rightly gets from the stale page, because its button does just what it says
 */
record Form(
        String route,
        Consumer<EveryFormTest> prepare,
        BiConsumer<EveryFormTest, TextBrowser> open,
        String button,
        Consumer<EveryFormTest> meanwhile,
        int doneAgain) {
    Form(String route, Consumer<EveryFormTest> prepare, BiConsumer<EveryFormTest, TextBrowser> open, String button) {
        this(route, prepare, open, button, null, 0);
    }

    Form staleAfter(Consumer<EveryFormTest> change) {
        return new Form(route, prepare, open, button, change, 0);
    }

    Form repeatable() {
        return new Form(route, prepare, open, button, null, 1);
    }

    @Override
    public String toString() {
        return route + " " + button;
    }

    static Stream<Form> all() {
        return Stream.of(ofBatches(), ofDocuments(), ofMonthEnd(), ofSetUp()).flatMap(forms -> forms);
    }

    private static Stream<Form> ofBatches() {
        BiConsumer<EveryFormTest, TextBrowser> batch = (test, person) -> test.openBatch(person, "");
        BiConsumer<EveryFormTest, TextBrowser> grid = (test, person) -> {
            test.openBatch(person, "/fix");
            person.type("unit_price, row 3", "5");
            person.press("Check the totals");
        };
        Consumer<EveryFormTest> oneCancelled =
                test -> test.rig().run("cancel", "acme", "INV-1").exits(0);
        return Stream.of(
                new Form(
                                "/upload/{id}",
                                test -> {},
                                (test, person) -> test.upload(person, ConsoleTest.invoices(2, 10)),
                                "Send 2")
                        .staleAfter(test -> test.submit(ConsoleTest.invoices(1, 10))),
                new Form("/batches/{name}/approve", test -> test.submit(ConsoleTest.invoices(3, 900)), batch, "Approve")
                        .staleAfter(oneCancelled),
                new Form(
                        "/batches/{name}/cancel",
                        test -> test.submit(ConsoleTest.invoices(3, 900)),
                        (test, person) -> test.openBatch(person, "/cancel"),
                        "Cancel 3"),
                new Form(
                        "/batches/{name}/cancel",
                        test -> test.submit(ConsoleTest.invoices(3, 900)),
                        (test, person) -> {
                            test.openBatch(person, "");
                            person.tick("Tick INV-2");
                            person.press("Cancel the ticked");
                        },
                        "Cancel 1"),
                new Form(
                                "/batches/{name}/resubmit",
                                test -> {
                                    test.submit(ConsoleTest.invoices(3, 900));
                                    test.rig().run("cancel", "acme", "INV-2").exits(0);
                                },
                                batch,
                                "Submit the withdrawn")
                        .staleAfter(oneCancelled),
                new Form("/batches/{name}/replay", test -> test.leaveFailed(), batch, "Send the failed")
                        .staleAfter(test ->
                                test.rig().run("cancel", "wisecp", "F-1").exits(0)),
                new Form("/batches/{name}/resume", test -> test.leaveStopped(), batch, "Send the rest")
                        .staleAfter(test ->
                                test.rig().run("cancel", "wisecp", "F-3").exits(0)),
                new Form(
                        "/batches/{name}/dismiss",
                        EveryFormTest::leaveFault,
                        (test, person) -> {
                            test.openBatch(person, "");
                            person.tick("Tick BAD");
                            person.type("reason", "not ours");
                        },
                        "Dismiss"),
                new Form("/batches/{name}/fix/send", EveryFormTest::leaveFault, grid, "Send 1"),
                new Form(
                        "/batches/{name}/fix/dismiss",
                        EveryFormTest::leaveFault,
                        (test, person) -> {
                            test.openBatch(person, "/fix");
                            person.tick("BAD");
                            person.type("reason", "not ours");
                        },
                        "Dismiss"));
    }

    private static Stream<Form> ofDocuments() {
        BiConsumer<EveryFormTest, TextBrowser> first = (test, person) -> person.open("/documents/100000001");
        BiConsumer<EveryFormTest, TextBrowser> absent = first.andThen((test, person) -> person.tick("I have looked"));
        Consumer<EveryFormTest> billed = test -> test.submit(ConsoleTest.invoices(1, 100));
        Consumer<EveryFormTest> dropped = test -> {
            test.leaveInDoubt();
            test.rig().run("resolve", "wisecp", "F-1", "--drop");
        };
        return Stream.of(
                new Form(
                        "/documents/{id}/cancel",
                        test -> test.submit(ConsoleTest.invoices(3, 900)),
                        first,
                        "Cancel it"),
                new Form("/documents/{id}/resend", EveryFormTest::leaveInDoubt, absent, "Send it again"),
                new Form("/documents/{id}/drop", EveryFormTest::leaveInDoubt, absent, "Leave it unsent"),
                new Form(
                        "/documents/{id}/delivered",
                        EveryFormTest::leaveInDoubt,
                        first.andThen((test, person) -> {
                            person.type("providerId", "468");
                        }),
                        "Mark as delivered"),
                new Form("/documents/{id}/undo", dropped, first, "Take the decision back").staleAfter(test -> {
                    test.rig().run("resolve", "wisecp", "F-1", "--undo");
                    test.rig()
                            .run("resolve", "wisecp", "F-1", "--delivered", "468", "--force")
                            .exits(0);
                }),
                new Form(
                        "/documents/{id}/credit/confirm",
                        billed,
                        first.andThen((test, person) -> {
                            person.press("Credit it");
                            person.type("line-0", "30");
                            person.press("Work out");
                        }),
                        "Send a credit note"),
                new Form("/void/confirm", billed, first.andThen((test, person) -> person.press("Void it")), "Void 1")
                        .staleAfter(test -> test.shop.customerPays("INV-1", 10)),
                new Form(
                        "/doubts",
                        EveryFormTest::leaveInDoubt,
                        (test, person) -> {
                            person.open("/doubts");
                            person.tick("F-1 is not at the provider");
                            person.tick("I have looked");
                        },
                        "Send them again"),
                new Form(
                        "/doubts/file",
                        EveryFormTest::leaveInDoubt,
                        (test, person) -> {
                            person.open("/doubts");
                            person.type("file", test.rig().file("provider,reference,decision\nwisecp,F-1,resend\n"));
                        },
                        "Upload the decisions"));
    }

    private static Stream<Form> ofMonthEnd() {
        Consumer<EveryFormTest> deleted = test -> {
            test.submit(ConsoleTest.invoices(1, 100));
            test.shop.delete("INV-1");
            test.rig().run("sync", "acme").exits(1);
        };
        return Stream.of(
                new Form(
                                "/customers",
                                test -> test.keepCustomerId(7),
                                (test, person) -> {
                                    person.open("/customers");
                                    person.type("0.customer_id", "8");
                                },
                                "Save the details")
                        .staleAfter(test -> test.keepCustomerId(9)),
                new Form(
                        "/customers/file",
                        test -> {},
                        (test, person) -> {
                            person.open("/customers");
                            person.type("file", test.rig().file("provider,customer,customer_id\nwisecp,Ash,7\n"));
                        },
                        "Upload the completed"),
                new Form(
                                "/upload/{id}/match/save",
                                test -> {},
                                (test, person) -> {
                                    test.upload(person, ConsoleTest.invoices(1, 10));
                                    person.press("Match the columns");
                                    person.type("name", "ours");
                                },
                                "Save and review")
                        .repeatable(),
                new Form(
                                "/reconciliation",
                                test -> {},
                                (test, person) -> {
                                    person.open("/reconciliation");
                                    person.see("Refresh");
                                },
                                "Refresh")
                        .repeatable(),
                new Form(
                        "/reconciliation/acknowledge",
                        deleted,
                        (test, person) -> {
                            person.open("/reconciliation");
                            person.tick("Tick INV-1");
                            person.type("reason", "meant");
                        },
                        "Acknowledge"),
                new Form(
                        "/refused/dismiss",
                        test -> test.rig().write("dead-letter/refused/a.csv.error.txt", "a.csv has no header"),
                        (test, person) -> person.open("/"),
                        "Dismiss"),
                new Form("/accounts/{name}/pause", test -> {}, (test, person) -> person.open("/accounts"), "Pause"),
                new Form(
                                "/accounts/{name}/resume",
                                test -> test.pause(test.ada),
                                (test, person) -> person.open("/accounts"),
                                "Resume")
                        .staleAfter(test -> {
                            test.bo.open("/accounts");
                            test.bo.press("Resume");
                            test.pause(test.bo);
                        }));
    }

    private static Stream<Form> ofSetUp() {
        BiConsumer<EveryFormTest, TextBrowser> setUp = (test, person) -> person.open("/setup");
        Consumer<EveryFormTest> account = test -> {
            test.fillInAccount(test.bo);
            test.bo.press("Save and test");
        };
        Consumer<EveryFormTest> colleague = test ->
                test.rig().run("user", "add", "aaron", "--role", "clerk").exits(0);
        BiConsumer<EveryFormTest, TextBrowser> people = (test, person) -> person.open("/people");
        return Stream.of(
                new Form("/setup/new/{type}", test -> {}, EveryFormTest::fillInAccount, "Save and test"),
                new Form(
                        "/setup/accounts/{name}",
                        account,
                        (test, person) -> {
                            person.open("/setup/accounts/shop");
                            person.type("time-zone", "Asia/Tokyo");
                        },
                        "Save and test"),
                new Form(
                        "/setup/accounts/{name}/remove",
                        account,
                        (test, person) -> person.open("/setup/accounts/shop/remove"),
                        "Remove it"),
                new Form(
                        "/setup/approval",
                        test -> {},
                        setUp.andThen((test, person) -> person.type("batch-above", "5")),
                        "Save the limits"),
                new Form("/setup/rehearsal", test -> {}, setUp, "Rehearse first"),
                new Form(
                        "/setup/rehearsal/end",
                        test -> {
                            test.bo.open("/setup");
                            test.bo.press("Rehearse first");
                        },
                        setUp,
                        "End the rehearsal"),
                new Form("/people", test -> {}, people.andThen((test, person) -> person.type("name", "cy")), "Add"),
                new Form(
                                "/people/change",
                                colleague,
                                people.andThen((test, person) -> person.choose("The role of aaron", "viewer")),
                                "Set the role")
                        .staleAfter(test ->
                                test.rig().run("user", "remove", "aaron").exits(0)),
                new Form("/people/change", colleague, people, "New password").repeatable(),
                new Form(
                        "/people/change",
                        colleague,
                        people.andThen((test, person) -> person.press("Remove")),
                        "Remove aaron"),
                new Form("/me/token", test -> {}, (test, person) -> person.open("/me"), "Make a new token")
                        .repeatable(),
                new Form(
                                "/me/password",
                                test -> {},
                                (test, person) -> {
                                    person.open("/me");
                                    person.type("old", EveryFormTest.PASSWORD);
                                    person.type("password", EveryFormTest.PASSWORD + " too");
                                },
                                "Change it")
                        .staleAfter(test ->
                                test.rig().run("user", "password", "ada").exits(0)));
    }
}
