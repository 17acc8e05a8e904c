package org.invoicerelay.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Table;

/** The profile that a dead-letter file carries in its last column, so that its rows are read as they first were. */
public final class CarriedProfile {
    public static final String HEADING = "relay_reading";

    /** What described the first file and not its rows. */
    private static final String[] OF_THE_FILE = {"charset", "sheet", "join", "only", "skip", "extends", "name"};

    private CarriedProfile() {}

    /** Names no path of this installation, and nothing that the header has no use for. */
    public static String text(Profile profile, List<String> header) {
        ObjectNode yaml = profile.without(OF_THE_FILE).yaml();
        List<String> keys = Headers.keys(header);
        profile.columns().forEach((column, source) -> {
            if (source.optional()
                    && source.composed().isEmpty()
                    && Headers.keys(source.headings()).stream().noneMatch(keys::contains)) {
                yaml.withObjectProperty("columns").remove(column);
            }
        });
        if (yaml.has("harmless")) {
            header.stream()
                    .filter(heading -> profile.lists("harmless", heading))
                    .forEach(yaml.putArray("harmless")::add);
        }
        if (yaml.get("customers") instanceof ObjectNode customers) {
            customers.put("file", lastName(customers));
        }
        return yaml.isEmpty() ? "" : Json.write(yaml);
    }

    /** -1 if the header carries none. */
    public static int indexIn(Row header) {
        return Headers.keys(header.cells()).indexOf(Headers.key(HEADING));
    }

    /** What is given now overrides what is carried. */
    public static Profile under(Profile given, Table table, Row header, Profiles profiles) {
        int index = indexIn(header);
        Set<String> texts = new HashSet<>();
        table.read(row -> {
            if (row.number() > header.number() && row.cell(index).startsWith("{")) {
                texts.add(row.cell(index));
            }
            return texts.size() < 2;
        });
        if (texts.size() > 1) {
            throw new Refusal("its rows were first read in different ways (see " + HEADING
                    + "); submit each dead-letter file by itself");
        }
        Profile now = given.without("join", "only", "skip");
        if (texts.isEmpty()) {
            return now;
        }
        if (!(Json.readIfValid(texts.iterator().next()) instanceof ObjectNode yaml)) {
            throw new Refusal(
                    "the column " + HEADING + " is damaged; delete it, and name the profile and --set values again");
        }
        yaml.remove(List.of(OF_THE_FILE));
        if (!given.columns().isEmpty()) {
            // A mended profile must not get back the mapping that was taken out of it.
            yaml.retain("defaults", "date-format", "decimal-separator", "calendar", "credit-notes", "blank-tax-code");
        }
        if (yaml.get("customers") instanceof ObjectNode customers) {
            // The file's sender does not choose which of this machine's files are read.
            customers.put("file", "profiles/" + lastName(customers));
        }
        return profiles.ofText(Json.write(yaml), HEADING).overriddenBy(now);
    }

    private static String lastName(ObjectNode customers) {
        return customers.path("file").asText().replaceFirst("(?s).*[/\\\\:]", "");
    }
}
