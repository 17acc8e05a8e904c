package org.invoicerelay.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.invoicerelay.document.Column;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;
import org.invoicerelay.table.Tables;
import org.jspecify.annotations.Nullable;

/** A profile's table of customers: what providers want to know, by the name or code that an export carries. */
public final class CustomerTable {
    private final String fileName;
    private final String keyColumn;
    private final Map<String, Map<String, String>> customers = new HashMap<>();
    private final Set<String> repeated = new HashSet<>();

    private CustomerTable(String fileName, String keyColumn) {
        this.fileName = fileName;
        this.keyColumn = keyColumn;
    }

    public static @Nullable CustomerTable of(Profile profile, Map<String, Column> columns, ReadLimits limits) {
        if (!(profile.yaml().get("customers") instanceof ObjectNode settings)) {
            return null;
        }
        Path file = Path.of(settings.path("file").asText());
        CustomerTable table = new CustomerTable(
                String.valueOf(file.getFileName()), settings.path("by").asText("customer_name"));
        try {
            table.load(file, new Profile(settings), columns, limits);
        } catch (Refusal | IllegalArgumentException e) {
            throw new Refusal(
                    UserMessage.of(
                            "the customer table " + table.fileName + ": ",
                            e instanceof Refusal refusal ? refusal.message() : String.valueOf(e.getMessage())),
                    e);
        }
        return table;
    }

    private void load(Path file, Profile settings, Map<String, Column> columns, ReadLimits limits) {
        if (!List.of("customer_name", "customer_code").contains(keyColumn)) {
            throw new Refusal("by must be customer_name or customer_code");
        }
        settings.columns().keySet().stream()
                .filter(name -> !columns.containsKey(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new Refusal(
                            "there is no column " + Words.quote(name) + Words.suggestion(name, columns.keySet()));
                });
        Table table =
                Tables.open(file, settings.charset(), null, row -> row.cells().size(), limits);
        Row header = Tables.head(table).stream().findFirst().orElseThrow(() -> new Refusal("it is empty"));
        Layout layout = Layout.of(header.cells().stream().map(Row::trim).toList(), settings, columns);
        if (!layout.has(keyColumn)) {
            throw new Refusal("it has no column " + keyColumn);
        }
        table.read(row -> {
            if (row.number() > header.number() && !row.isBlank()) {
                add(row, layout);
            }
            return true;
        });
    }

    private void add(Row row, Layout layout) {
        if (row.cells().size() > layout.header().size()) {
            throw new Refusal("row " + row.number() + " has more cells than the header");
        }
        Map<String, String> cells = new HashMap<>();
        layout.places().forEach((name, place) -> cells.put(name, Layout.cell(row.cells(), place)));
        cells.values().removeIf(String::isEmpty);
        String key = key(cells.getOrDefault(keyColumn, ""));
        Map<String, String> earlier = customers.put(key, cells);
        if (earlier != null && !earlier.equals(cells)) {
            repeated.add(key);
        }
    }

    public String keyColumn() {
        return keyColumn;
    }

    public String fileName() {
        return fileName;
    }

    /** The customer's cells by column; empty if it is absent or stands twice. */
    public Map<String, String> find(String nameOrCode) {
        return problemWith(nameOrCode).isPresent() ? Map.of() : customers.getOrDefault(key(nameOrCode), Map.of());
    }

    public Optional<String> problemWith(String nameOrCode) {
        String key = key(nameOrCode);
        if (key.isEmpty() || !customers.containsKey(key)) {
            return Optional.of(
                    key.isEmpty() ? "is required, to find the customer in " + fileName : "is not in " + fileName);
        }
        return repeated.contains(key)
                ? Optional.of("appears twice in " + fileName + ", with different details")
                : Optional.empty();
    }

    private static String key(String nameOrCode) {
        return Normalizer.normalize(nameOrCode, Normalizer.Form.NFC)
                .replaceAll("\\h+", " ")
                .toLowerCase(Locale.ROOT);
    }
}
