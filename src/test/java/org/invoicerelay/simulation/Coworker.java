package org.invoicerelay.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.internal.Colleague;

/** Works at Stripe, Xero or QuickBooks between any two of our calls, in a company whose lists have several pages. */
final class Coworker {
    static final List<String> TYPES = List.of("stripe", "xero", "quickbooks");
    private static final Pattern LATER_PAGE = Pattern.compile("starting_after|(page=|STARTPOSITION )(?!1\\b)");

    /** The invoices that it may void. */
    final Set<String> mayVoid = ConcurrentHashMap.newKeySet();

    final Set<String> voided = ConcurrentHashMap.newKeySet();
    final Set<String> typed = ConcurrentHashMap.newKeySet();

    private final Random random;
    private final Rig rig;
    private final String type;
    private final Story story;
    private final Map<String, List<String>> customersByKey = new HashMap<>();
    private final AtomicReference<Runnable> beforeNextWrite = new AtomicReference<>();
    private volatile String key;
    private volatile boolean away;

    Coworker(long seed, Rig rig, String type, Story story) {
        this.random = new Random(seed);
        this.rig = rig;
        this.type = type;
        this.story = story;
        rig.pagesOf(type, 3);
        workAt(Sandbox.KEY);
    }

    static String typeFor(long seed) {
        return TYPES.get((int) (seed % TYPES.size()));
    }

    /** False for the company's other invoices. */
    static boolean isOfHistory(JsonNode invoice) {
        return isOfHistory(Made.numberOf(invoice));
    }

    static boolean isOfHistory(String number) {
        return !number.startsWith("OLD-");
    }

    void workAt(String company) {
        if (!customersByKey.containsKey(company)) {
            // A second company's ids and invoices are not the first one's over again.
            IntStream.range(0, 5000 * customersByKey.size())
                    .forEach(any -> rig.sandbox.books(type, company).nextId());
            customersByKey.put(
                    company, rig.sandbox.colleague(type, company).orElseThrow().seed(8, 4));
        }
        key = company;
    }

    /** The ids of "Client 0" and so on. */
    List<String> customers() {
        return customersByKey.get(key);
    }

    private Books books() {
        return rig.sandbox.books(type, key);
    }

    private Colleague colleague() {
        return rig.sandbox.colleague(type, key).orElseThrow();
    }

    void whileAway(Runnable work) {
        away = true;
        work.run();
        away = false;
    }

    /** @param act null to call it off */
    void beforeNextWrite(Runnable act) {
        beforeNextWrite.set(act);
    }

    void sees(Incoming request) {
        synchronized (books()) {
            if (!request.method().equals("GET") && !request.path().contains("token")) {
                Optional.ofNullable(beforeNextWrite.getAndSet(null)).ifPresent(Runnable::run);
            }
            if (!away && LATER_PAGE.matcher(request.query().toString()).find()) {
                // This is when a change does the most harm.
                colleague()
                        .edit(
                                "customer",
                                customers().get(random.nextInt(customers().size())));
                colleague().pay(anyOf("invoice"), BigDecimal.ONE);
            }
            if (!away && random.nextInt(3) == 0) {
                act();
            }
        }
    }

    void act() {
        String invoice = anyOf("invoice");
        BigDecimal amount = BigDecimal.valueOf(1 + random.nextInt(40));
        String act = List.of(
                        "pays",
                        "pays",
                        "edits",
                        "edits a customer",
                        "edits a customer",
                        "credits",
                        "voids",
                        "types in another")
                .get(random.nextInt(8));
        story.did("a colleague " + act);
        switch (act) {
            case "pays" -> colleague().pay(invoice, amount);
            case "edits" -> colleague().edit("invoice", invoice);
            case "edits a customer" ->
                colleague()
                        .edit(
                                "customer",
                                customers().get(random.nextInt(customers().size())));
            case "credits" -> colleague().credit(invoice, amount);
            case "voids" -> voidIfAllowed(invoice);
            default ->
                colleague().typeInvoice("OLD-" + books().nextId(), customers().get(7), amount, false);
        }
    }

    private void voidIfAllowed(String id) {
        ObjectNode invoice = books().find("invoice", id).orElseThrow();
        if (!Made.isVoid(invoice) && (mayVoid.contains(key + id) || !isOfHistory(invoice))) {
            colleague().voidInvoice(id);
            if (Made.isVoid(invoice)) {
                voided.add(id);
            }
        }
    }

    private String anyOf(String kind) {
        List<ObjectNode> all = books().all(kind).toList();
        return Made.idOf(all.get(random.nextInt(all.size())));
    }

    /** Types in one of the history's own invoices, unless the company shows that number. */
    void typeIn(String number, String customerId, int amount) {
        if (books().all("invoice").noneMatch(invoice -> Made.numberOf(invoice).equals(number))) {
            story.did("a colleague types in one of ours");
            typed.add(key + colleague().typeInvoice(number, customerId, BigDecimal.valueOf(amount), false));
        }
    }

    void requireNoneMissing(List<Entry> entries) {
        assertThat(entries)
                .as("an invoice that the provider has is not missing")
                .noneMatch(entry -> entry.receipt().isMissing()
                        && books().find("invoice", entry.receipt().providerId()).isPresent());
    }
}
