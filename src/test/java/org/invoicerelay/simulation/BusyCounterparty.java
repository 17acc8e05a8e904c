package org.invoicerelay.simulation;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;

/** Stripe, Xero or QuickBooks, with a colleague at work. */
final class BusyCounterparty implements Counterparty {
    private static final String CREDIT = "unused credit";

    private final Rig rig;
    private final String type;
    private final Random random;
    private final Books books;
    private final Coworker coworker;
    private final Map<String, Shop.Write> writes = new LinkedHashMap<>();

    BusyCounterparty(long seed, Rig rig, Random random, Story story) {
        this.rig = rig;
        this.type = Coworker.typeFor(seed);
        this.random = random;
        this.books = rig.sandbox.books(type);
        this.coworker = new Coworker(seed, rig, type, story);
        rig.sandbox.observe((any, request) -> coworker.sees(request));
    }

    @Override
    public String settings() {
        return Office.settingsOf(rig, type).toString();
    }

    @Override
    public boolean has(String operation) {
        return Workload.CATALOGUE.mappings().get(type).operations().containsKey(operation);
    }

    @Override
    public Map<String, String> row(String operation, String reference, String target, int amount) {
        Map<String, String> row = new TreeMap<>(
                Map.of("provider", "acme", "operation", operation, "reference", reference, "target", target));
        Map.of(
                        "customer_name",
                        "Client 0",
                        "currency",
                        "GBP",
                        "description",
                        "Tea " + reference,
                        "unit_price",
                        "" + amount)
                .forEach((column, cell) -> row.put(column, operation.endsWith(".create") ? cell : ""));
        row.put("due_days", operation.equals("invoice.create") ? "30" : "");
        return row;
    }

    @Override
    public List<Shop.Write> writes() {
        for (String kind : List.of("invoice", "credit_note")) {
            for (ObjectNode made : books.created(kind)) {
                String id = Made.idOf(made);
                String reference = referenceOf(made);
                if (isOurs(made) && !Made.isDraft(made)) {
                    // QuickBooks clears the total of what is voided, but not its lines.
                    BigDecimal amount =
                            made.has("Line") ? made.at("/Line/0/Amount").decimalValue() : Made.amountOf(made);
                    writes.putIfAbsent(id, new Shop.Write(kind + ".create", reference, amount));
                    coworker.mayVoid.add(Sandbox.KEY + id);
                }
                if (isOurs(made) && Made.isVoid(made) && !coworker.voided.contains(id)) {
                    writes.putIfAbsent("void " + id, new Shop.Write("invoice.void", reference, BigDecimal.ZERO));
                }
            }
        }
        return List.copyOf(writes.values());
    }

    private static String referenceOf(JsonNode sale) {
        return Stream.of("/metadata/reference", "/InvoiceNumber", "/CreditNoteNumber", "/DocNumber")
                .map(sale::at)
                .map(JsonNode::asText)
                .collect(joining());
    }

    private static boolean isOurs(JsonNode sale) {
        return referenceOf(sale).matches("[IC]\\d+");
    }

    @Override
    public void loseNextReply() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));
    }

    @Override
    public void edit() {
        List<ObjectNode> ours =
                books.all("invoice").filter(BusyCounterparty::isOurs).toList();
        if (random.nextBoolean()) {
            coworker.act();
        } else if (!ours.isEmpty()) {
            rig.colleague(type).pay(Made.idOf(ours.get(random.nextInt(ours.size()))), BigDecimal.valueOf(1000));
        }
    }

    /** What is paid during one sync may show only in the next. */
    @Override
    public void sync(Runnable sync, Supplier<List<Entry>> invoices) {
        sync.run();
        coworker.requireNoneMissing(invoices.get());
        coworker.whileAway(sync);
    }

    @Override
    public Map<String, Integer> owed() {
        Map<String, Integer> owed = new TreeMap<>();
        books.all("invoice")
                .filter(invoice -> isOurs(invoice) && !Made.isVoid(invoice))
                .forEach(invoice -> owed.put(
                        referenceOf(invoice),
                        invoice.path("AmountDue").asInt()
                                + invoice.path("Balance").asInt()
                                + invoice.path("amount_remaining").asInt() / 100));
        owed.put(
                CREDIT,
                books.find("customer", coworker.customers().get(0))
                                        .orElseThrow()
                                        .path("balance")
                                        .asInt()
                                / 100
                        - books.all("credit_note")
                                .filter(BusyCounterparty::isOurs)
                                .mapToInt(
                                        credit -> credit.path("RemainingCredit").asInt())
                                .sum());
        owed.values().removeIf(due -> due == 0);
        return owed;
    }

    /** Stripe keeps one balance for all of a customer's credit. */
    @Override
    public String keyOf(String reference) {
        return reference.startsWith("C") ? CREDIT : reference;
    }
}
