package org.invoicerelay.profile;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Column;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;
import org.invoicerelay.table.Tables;

/** Drafts a profile for an unknown export from its headings. A person must read the draft: it is guesswork. */
public final class ProfileSuggestion {
    /** Patterns over heading keys, tried in this order; a heading serves one column at most. */
    private static final List<Map.Entry<String, String>> HINTS = List.of(
            Map.entry(
                    "reference",
                    "(invoice|inv|document|doc|bill)(id|no|nr|num|number|#)|number|номер(сч[её]та)?|faturano|เลขที่เอกสาร"),
            Map.entry("due_date", ".*due(date|on)|vade(tarihi)?|срокоплаты|วันครบกำหนด"),
            Map.entry(
                    "issue_date",
                    "(invoice|issue|document|bill)?date(issued)?|дата|(fatura)?tarihi?|วันที่(เอกสาร)?|огноо"),
            Map.entry("customer_id", "(customer|client|user)(id|no)"),
            Map.entry(
                    "customer_name",
                    "(customer|client|contact|partner|company)(name)?|клиент|покупатель|müşteri|ลูกค้า|харилцагч"),
            Map.entry("customer_email", ".*email(address)?|eposta"),
            Map.entry("customer_phone", ".*(phone|mobile)(no|number)?|телефон|telefon|утас"),
            Map.entry("customer_tax_id", "(tax|vat)(id|no|number)|бин|иин|vkn"),
            Map.entry("address_line", "(billing)?(address|street)(line)?1?|адрес|adres"),
            Map.entry("address_postcode", ".*(postal|post|zip)(code)?"),
            Map.entry("currency", "currency(code)?|валюта|parabirimi"),
            Map.entry("quantity", "(item)?(quantity|qty)|hours|кол(ичест)?во|miktar|adet|จำนวน|тоо"),
            Map.entry("unit_price", "(unit|item)?(price|rate|cost)|unitamount|цена|(birim)?fiyat|ราคาต่อหน่วย|үнэ"),
            Map.entry("discount_rate", "discount(%|rate|percent(age)?)"),
            Map.entry("discount_amount", "discount(amount)?|скидка|indirim|ส่วนลด"),
            Map.entry("tax_rate", "(tax|vat|kdv)(%|rate|percent|orani)|อัตราภาษี"),
            Map.entry("line_amount", "(line|item)(amount|total)|amount|сумма|tutar"),
            Map.entry("total", "(grand|invoice)?total|итого|(genel)?toplam"),
            Map.entry(
                    "description",
                    "(item|line|product)?(description|desc)|(item|product|service)(name)?|наименование|описание|açiklama|คำอธิบาย"),
            Map.entry("notes", "notes?|memo|remarks?|примечание|หมายเหตุ"));

    private ProfileSuggestion() {}

    public static String of(
            Path file, Profile given, Profiles profiles, Map<String, Column> columns, ReadLimits limits) {
        Table table = Tables.open(
                file,
                given.charset(),
                given.text("sheet"),
                row -> guess(row.cells(), columns).size(),
                limits);
        List<Row> head = Tables.head(table);
        Row header = head.stream()
                .max(Comparator.<Row>comparingInt(
                                row -> guess(row.cells(), columns).size())
                        .thenComparingInt(row -> row.cells().size()))
                .orElseThrow(() -> new Refusal("the file is empty"));
        StringBuilder yaml = new StringBuilder(
                "# A draft from the headings alone. Read every line, then try it with check --profile.\n");
        Optional<Profile> builtIn = profiles.recognisable().stream()
                .filter(profile -> profile.recognises(Headers.keys(header.cells())))
                .findFirst();
        if (builtIn.isPresent()) {
            yaml.append("extends: ").append(builtIn.get().name()).append('\n');
        } else {
            appendColumns(
                    yaml,
                    header,
                    head.stream()
                            .filter(row -> row.number() > header.number())
                            .findFirst()
                            .orElse(header),
                    columns);
        }
        return yaml.append("""
                defaults:
                  # provider: the name of an account in relay.yaml
                  # currency: USD
                  # due_days: 30
                # date-format: dd/MM/yyyy
                # decimal-separator: ","
                """).toString();
    }

    private static void appendColumns(StringBuilder yaml, Row header, Row example, Map<String, Column> columns) {
        Map<String, Integer> guessed = guess(header.cells(), columns);
        yaml.append("columns:\n");
        guessed.forEach((column, index) -> yaml.append("  ")
                .append(column)
                .append(": ")
                .append(Json.write(header.cell(index)))
                .append("  # such as ")
                .append(Words.quote(example.cell(index)))
                .append(column.equals("customer_id") ? "; must be the provider's id, not the ERP's" : "")
                .append('\n'));
        Stream.of("reference", "description")
                .filter(column -> !guessed.containsKey(column))
                .forEach(column -> yaml.append("  # ").append(column).append(": no heading was found\n"));
        for (int i = 0; i < header.cells().size(); i++) {
            if (!guessed.containsValue(i) && !header.cell(i).isEmpty()) {
                yaml.append("# not used: ")
                        .append(Words.quote(header.cell(i)))
                        .append(", such as ")
                        .append(Words.quote(example.cell(i)))
                        .append('\n');
            }
        }
    }

    private static Map<String, Integer> guess(List<String> headings, Map<String, Column> columns) {
        List<String> keys = Headers.keys(headings);
        Map<String, Integer> guessed = new LinkedHashMap<>();
        for (Map.Entry<String, String> hint : HINTS) {
            IntStream.range(0, keys.size())
                    .filter(i -> !guessed.containsValue(i) && keys.get(i).matches(hint.getValue()))
                    .findFirst()
                    .ifPresent(i -> guessed.put(hint.getKey(), i));
        }
        for (String column : columns.keySet()) {
            int index = keys.indexOf(Headers.key(column));
            if (index >= 0 && !guessed.containsValue(index)) {
                guessed.putIfAbsent(column, index);
            }
        }
        return guessed;
    }
}
