package org.invoicerelay.profile.draft;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.ProfileSuggestion;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DraftTest {
    private static final int SEEDS = Integer.getInteger("draft.seeds", Boolean.getBoolean("slow") ? 200 : 50);

    @TempDir
    Path folder;

    private String draft;

    private Map<String, String> readWithDraft(Relay relay, String csv) throws IOException {
        Path file = Files.writeString(folder.resolve("export.csv"), csv);
        draft = ProfileSuggestion.of(
                file,
                Profile.none(),
                relay.profiles(),
                relay.catalogue().columns(),
                relay.settings().limits());
        Profile profile = relay.profiles()
                .ofText(draft, "draft")
                .overriddenBy(relay.profiles()
                        .ofDefaults(Map.of("provider", "navixy", "currency", "USD", "customer_name", "Fir")));
        Map<String, String> totals = new LinkedHashMap<>();
        try (ReadBatch batch = relay.reader().read(file, "export.csv", profile)) {
            batch.forEach(one -> totals.put(
                    one.identity().reference(),
                    one.document() == null ? "held" : one.total().amount().toPlainString()));
        }
        return totals;
    }

    @Test
    void noDraftYieldsAWrongValidTotalAndOneWithATotalNeedsNoEditing() throws IOException {
        List<String> wrong = new ArrayList<>();
        List<String> needEditing = new ArrayList<>();
        try (Relay relay = new Relay(new Home(folder), Clock.systemUTC())) {
            for (int seed = 1; seed <= SEEDS; seed++) {
                RandomExport export = new RandomExport(seed);
                String csv = export.csv();
                Map<String, String> read = readWithDraft(relay, csv);
                String story = "seed " + seed + "\n" + csv + draft + read + " for " + export.totals;
                if (export.totals.entrySet().stream()
                        .anyMatch(right -> !List.of("held", right.getValue().toPlainString())
                                .contains(read.get(right.getKey())))) {
                    wrong.add(story);
                } else if (export.statesTotal && export.hasLongInvoices() && read.containsValue("held")) {
                    needEditing.add(story);
                }
            }
        }
        assertThat(wrong.size()).as(() -> wrong.get(0)).isZero();
        assertThat(needEditing.size()).as(() -> needEditing.get(0)).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Invoice No,Price,Qty,Discount;1,50,4,0.25                             | {1=held}          | is it a rate or an amount
            Invoice No,Price,Qty,Discount,Total;1,50,4,0.25,150                   | {1=150.00}        | rates: fraction
            Invoice No,Price,Qty,VAT %;1,50,4,20                                  | {1=held}          | in the price or on top
            Invoice No,Amount,Item Cost,Qty;1,12,4,3;1,12,4,3;2,9,2,2;2,9,5,1     | {1=held, 2=9.00}  | total: "Amount"
            Invoice No,Price,Subtotal,Total;1,5,8,11;1,3,8,11                     | {1=held}          | total: "Total"
            Invoice No,Price,Total,Status;1,5,5,Paid;2,6,6,Open                   | {1=held, 2=6.00}  | proved
            Invoice No,Grand Total,Margin;1,70,9.5                                | {1=70.00}         | total: "Grand Total"
            Invoice No,Amount,Account Group;1,40,Income;1,40,Asset                | {1=40.00}         | the other side
            Invoice No,Amount,Account Group;1,40,Income;1,40,Asset;1,-40,Asset    | {1=held}          | which rows
            """)
    void aDraftSaysWhatItProvedAndWhatItAsks(String rows, String totals, String says) throws IOException {
        try (Relay relay = new Relay(new Home(folder), Clock.systemUTC())) {
            assertThat(readWithDraft(relay, rows.replace(';', '\n') + "\n"))
                    .as(() -> draft)
                    .hasToString(totals);
            assertThat(draft).contains(says);
        }
    }
}
