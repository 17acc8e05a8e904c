package org.invoicerelay.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Incoming;

/** Knows what people have asked for, and holds the sandbox's own records against that and against every status. */
final class Auditor {
    /** The id of an invoice from before the history, whose reference is used again. */
    static final String LAST_YEARS = "7";

    private final Rig rig;
    private final String type;
    private final String kind;
    private final Coworker coworker;
    /** By bill, the batches that ask for it. */
    private final Map<Bill, Set<String>> asked = new ConcurrentHashMap<>();
    /** By key and then id, what each object was made for, whatever has been done to it since. */
    private final Map<String, Map<String, Bill>> made = new HashMap<>();

    private final List<String> breaches = new CopyOnWriteArrayList<>();
    private volatile Predicate<Bill> named = bill -> false;

    /** @param coworker null if nobody else works at the provider */
    Auditor(Rig rig, String type, Coworker coworker) {
        this.coworker = coworker;
        this.rig = rig;
        this.type = type;
        this.kind = Workload.billing(type).resource();
    }

    /** None for a request that creates no bill. */
    List<Bill> billsOf(Incoming request) {
        JsonNode items = request.body().path(request.body().has("Invoices") ? "Invoices" : "BatchItemRequest");
        return (items.isArray() ? items.valueStream() : Stream.of(request.body()))
                .map(body -> billOf(request, body))
                .filter(Objects::nonNull)
                .toList();
    }

    private static Bill billOf(Incoming request, JsonNode body) {
        if (request.is("POST v1/invoices/*/add_lines")) {
            return Bill.ofAmount(
                    new BigDecimal(request.body().at("/lines/0/amount").asText()).movePointLeft(2));
        }
        return Stream.of(
                        "/amount",
                        "/sum",
                        "/items/0/unit_price",
                        "/items/0/amount",
                        "/LineItems/0/UnitAmount",
                        "/Line/0/Amount",
                        "/Invoice/Line/0/Amount")
                .map(body::at)
                .filter(JsonNode::isNumber)
                .map(amount -> Bill.ofAmount(amount.decimalValue()))
                .findFirst()
                .orElse(null);
    }

    void sees(Bill bill) {
        if (asked.getOrDefault(bill, Set.of()).isEmpty()) {
            breaches.add(bill + " was sent after it had been withdrawn or corrected");
        } else if (!named.test(bill)) {
            breaches.add(bill + " was sent by a command that did not name it");
        }
    }

    void commandNames(Predicate<Bill> bills) {
        named = bills;
    }

    void ask(Bill bill, String batch) {
        asked.computeIfAbsent(bill, any -> ConcurrentHashMap.newKeySet()).add(batch);
    }

    Set<String> askers(Bill bill) {
        return asked.getOrDefault(bill, Set.of());
    }

    void withdraw(Predicate<Bill> bills, Predicate<String> batches) {
        asked.forEach((bill, askers) -> askers.removeIf(batch -> bills.test(bill) && batches.test(batch)));
    }

    synchronized Map<String, Bill> objects(String key) {
        Map<String, Bill> objects = made.computeIfAbsent(key, any -> new LinkedHashMap<>());
        for (ObjectNode object : rig.sandbox.books(type, key).created(kind)) {
            if (!Made.isDraft(object) && (coworker == null || Coworker.isOfHistory(object))) {
                objects.computeIfAbsent(Made.idOf(object), any -> Bill.ofAmount(Made.amountOf(object)));
            }
        }
        objects.remove(LAST_YEARS);
        return new LinkedHashMap<>(objects);
    }

    /** The ids of an invoice's objects that still ask for money. */
    List<String> live(String key, int number) {
        return objects(key).entrySet().stream()
                .filter(object -> object.getValue().number() == number)
                .map(Map.Entry::getKey)
                .filter(id -> rig.sandbox
                        .books(type, key)
                        .find(kind, id)
                        .filter(object -> !Made.isVoid(object))
                        .isPresent())
                .toList();
    }

    /** @param bills the documents that bill, of the account that has this key */
    void check(String key, List<Entry> bills) {
        assertThat(breaches).isEmpty();
        if (coworker != null) {
            coworker.requireNoneMissing(bills);
            bills.stream()
                    .filter(Entry::isAtProvider)
                    .forEach(entry -> coworker.mayVoid.add(key + entry.receipt().providerId()));
        }
        Map<String, Bill> objects = objects(key);
        for (int number = 0; number < History.INVOICES; number++) {
            List<String> live = live(key, number);
            assertThat(live).as("invoice %d is live once at most", number).hasSizeLessThanOrEqualTo(1);
            int own = number;
            for (String id : live.stream()
                    .filter(id -> coworker == null || !coworker.typed.contains(key + id))
                    .toList()) {
                assertThat(bills)
                        .as("the object %s is delivered or may be", id)
                        .anyMatch(entry -> entry.state() == State.DELIVERED
                                ? id.equals(entry.receipt().providerId())
                                : History.billOf(entry).number() == own
                                        && (entry.state() == State.IN_DOUBT
                                                || entry.state() == State.SENDING
                                                || entry.mayHaveActed()));
            }
        }
        for (Entry entry : bills) {
            if (entry.state() == State.DELIVERED || entry.state() == State.DUPLICATE) {
                assertThat(objects.get(entry.receipt().providerId()))
                        .as("the object of %s", entry)
                        .isEqualTo(History.billOf(entry));
            }
        }
    }
}
