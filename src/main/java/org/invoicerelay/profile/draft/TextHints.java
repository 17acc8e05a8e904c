package org.invoicerelay.profile.draft;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.table.Row;

/** Guesses from their headings the columns that arithmetic cannot prove. */
final class TextHints {
    /** Patterns over heading keys, tried in this order; a heading serves one column at most. */
    private static final List<Map.Entry<String, String>> HINTS = List.of(
            Map.entry(
                    "reference",
                    "(invoice|inv|document|doc|bill)(no|nr|num|number|#)|номер(сч[её]та)?|faturano|เลขที่เอกสาร|(rechnungs?|beleg|factuur|faktura)(nr|nummer)|(n|no|num[eé]ro)(de)?factur[ae]"),
            Map.entry(
                    "reference",
                    "(invoice|inv|document|doc|bill)(id|ref|reference|code)?|number|reference|factur[ae]|rechnung"),
            Map.entry(
                    "reference",
                    "(order|voucher|transaction|receipt|sale)(no|nr|number|#|id)?|ref(no)?|num|no|nr|id|#"),
            Map.entry("due_date", ".*due(date|on)|vade(tarihi)?|срокоплаты|วันครบกำหนด|fällig(keit|am)?"),
            Map.entry(
                    "issue_date",
                    "(invoice|issue|document|bill|invoicebill|transaction)?date(issued)?|issued(on|at)?|дата|(fatura)?tarihi?|วันที่(เอกสาร)?|огноо|(rechnungs)?datum|fecha"),
            Map.entry(
                    "customer_name",
                    "(invoice)?(customer|client|contact|partner|buyer|debtor|payer)(display)?(name)?|bill(ed)?to(name)?|billingname|клиент|покупатель|müşteri|ลูกค้า|харилцагч|kunde|cliente"),
            Map.entry("customer_name", "(company|account)(name)?|name"),
            Map.entry("customer_email", ".*email(address)?|eposta"),
            Map.entry("customer_phone", ".*(phone|mobile)(no|number)?|телефон|telefon|утас"),
            Map.entry("customer_tax_id", "(tax|vat)(id|no|number)|бин|иин|vkn"),
            Map.entry("address_line", "(billing)?(address|street)(line)?1?|адрес|adres"),
            Map.entry("address_postcode", ".*(postal|post|zip)(code)?"),
            Map.entry("currency", "currency(code)?|валюта|parabirimi|währung|devise|moneda"),
            Map.entry(
                    "tax_included",
                    "(is|prices?)?(tax|vat)(included|inclusive)|(is|prices?)?(inclusive|includes?)(tax|vat)"),
            Map.entry("withholding_rate", "(withholding(tax)?|wht)(rate|%|percent)"),
            Map.entry(
                    "description",
                    ".*(description|desc)|наименование|описание|açiklama|คำอธิบาย|bezeichnung|beschreibung|désignation|descripción"),
            Map.entry("description", "(line)?(item|product|service|article|artikel)(name|product)?"),
            Map.entry("notes", "notes?|memo|remarks?|примечание|หมายเหตุ"));

    private TextHints() {}

    /** By column, the index of its heading. */
    static Map<String, Integer> guess(List<String> headings, Map<String, Column> columns) {
        List<String> keys = Headers.keys(headings);
        Map<String, Integer> guessed = new LinkedHashMap<>();
        for (Map.Entry<String, String> hint : HINTS) {
            IntStream.range(0, keys.size())
                    .filter(i -> !guessed.containsValue(i) && keys.get(i).matches(hint.getValue()))
                    .findFirst()
                    .ifPresent(i -> guessed.putIfAbsent(hint.getKey(), i));
        }
        // Another program's "Customer ID" or "Start Date" is not ours, so these must be spelt as we spell them.
        for (Column column : columns.values()) {
            int index = headings.indexOf(column.name());
            if (index >= 0
                    && !guessed.containsValue(index)
                    && !Figure.of(column.name()).isArithmetic()
                    && !column.name().equals("customer_id")) {
                guessed.putIfAbsent(column.name(), index);
            }
        }
        return guessed;
    }

    /** How much a row looks like a header. */
    static int score(Row row, Map<String, Column> columns) {
        return guess(row.cells(), columns).size()
                + (int) row.cells().stream()
                        .filter(cell -> Figure.of(cell).isArithmetic())
                        .count();
    }
}
