package org.invoicerelay.simulation;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Shop;

/** The tests' own provider, which also has plans and takes payments. */
record ShopCounterparty(Rig rig, Shop shop, Random random, Story story) implements Counterparty {
    @Override
    public String settings() {
        return "{base-url: 'http://127.0.0.1:%d/acme', api-key: s3cret-key-1, requests-per-second: 0, settle-time: 50ms}"
                .formatted(rig.sandbox.port());
    }

    @Override
    public boolean has(String operation) {
        return true;
    }

    @Override
    public Map<String, String> row(String operation, String reference, String target, int amount) {
        return new TreeMap<>(Map.of(
                "provider",
                "acme",
                "operation",
                operation,
                "reference",
                reference,
                "target",
                target,
                "customer_name",
                operation.endsWith(".create") ? "Tea House" : "",
                "unit_price",
                amount == 0 ? "" : "" + amount));
    }

    @Override
    public List<Shop.Write> writes() {
        return shop.writes;
    }

    @Override
    public void loseNextReply() {
        shop.loseNextReply();
    }

    @Override
    public void edit() {
        List<ObjectNode> invoices = shop.all("invoice");
        if (invoices.isEmpty()) {
            return;
        }
        String reference =
                invoices.get(random.nextInt(invoices.size())).path("no").asText();
        String how = List.of("pay part", "pay part", "pay all", "reopen", "reduce", "delete", "make a draft", "issue")
                .get(random.nextInt(8));
        story.did(how);
        story.told.add(reference);
        switch (how) {
            case "pay part" -> shop.customerPays(reference, 1 + random.nextInt(90));
            case "pay all" -> shop.customerPays(reference, 1000);
            case "reopen" -> shop.edit(reference, invoice -> invoice.put("paid", 0));
            case "reduce" ->
                shop.edit(
                        reference,
                        invoice -> invoice.put("sum", invoice.path("sum").asInt() / 2));
            case "delete" -> shop.delete(reference);
            default -> shop.edit(reference, invoice -> invoice.put("state", how.equals("issue") ? "open" : "draft"));
        }
    }

    @Override
    public void sync(Runnable sync, Supplier<List<Entry>> invoices) {
        sync.run();
    }

    @Override
    public Map<String, Integer> owed() {
        return shop.owed();
    }
}
