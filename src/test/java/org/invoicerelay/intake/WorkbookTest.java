package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.invoicerelay.document.Document;
import org.invoicerelay.support.Refusal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
    private Checker reader;

    @BeforeEach
    void open(@TempDir Path folder) {
        reader = new Checker(folder);
    }

    /** Each sheet has a title, a header and one invoice. */
    private static byte[] workbook(String... sheets) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
            for (String name : sheets) {
                Worksheet sheet = workbook.newWorksheet(name);
                sheet.value(0, 0, "January");
                List<String> header = List.of(
                        "reference",
                        "description",
                        "due_date",
                        "unit_price",
                        "quantity",
                        "tax_rate",
                        "address_postcode");
                IntStream.range(0, header.size()).forEach(i -> sheet.value(1, i, header.get(i)));
                sheet.value(2, 0, 1001);
                sheet.value(2, 1, name);
                sheet.value(2, 2, 46_396);
                sheet.style(2, 2).format("m/d/yy").set();
                sheet.value(2, 3, new BigDecimal("143.22999999999999"));
                sheet.value(2, 4, new BigDecimal("1.125"));
                sheet.value(2, 5, new BigDecimal("0.07"));
                sheet.style(2, 5).format("0%").set();
                sheet.value(2, 6, 1710);
                sheet.style(2, 6).format("00000").set();
            }
        }
        return bytes.toByteArray();
    }

    private static byte[] edited(String pattern, String replacement) throws IOException {
        Path file = Files.write(Files.createTempFile("workbook", ".zip"), workbook("ชา"));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipFile in = new ZipFile(file.toFile());
                ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write(new String(in.getInputStream(entry).readAllBytes(), UTF_8)
                        .replaceAll(pattern, replacement)
                        .getBytes(UTF_8));
            }
        } finally {
            Files.delete(file);
        }
        return bytes.toByteArray();
    }

    @Test
    void cellsMeanWhatTheSheetShows() throws IOException {
        Document document = reader.read(workbook("ชา")).get(0).document();

        assertThat(document.reference()).isEqualTo("1001");
        assertThat(document.content()).isEqualTo("""
                {"address_postcode":"01710","currency":"MNT","due_date":"2027-01-09",\
                "lines":[{"description":"ชา","quantity":1.125,"unit_price":143.23,"tax_rate":7}]}""");
    }

    @Test
    void readsThe1904DateSystem() throws IOException {
        assertThat(reader.read(edited("date1904=\"false\"", "date1904=\"1\""))
                        .get(0)
                        .document()
                        .text("due_date"))
                .isEqualTo("2031-01-10");
    }

    @Test
    void aFormulaGivesItsCachedValueAndWithoutOneIsAFault() throws IOException {
        assertThat(reader.read(edited("<v>1.125</v>", "<f>1+1</f><v>2</v>"))
                        .get(0)
                        .document()
                        .lines()
                        .get(0)
                        .quantity())
                .isEqualTo("2");
        assertThat(reader.read(edited("<v>1.125</v>", "<f>1+1</f>")).get(0).faults())
                .contains("quantity", "a formula without a result");
    }

    @Test
    void ofTwoSheetsThatLookLikeBatchesOneMustBeNamed() throws IOException {
        byte[] file = workbook("Draft", "Final");

        assertThatThrownBy(() -> reader.read(file)).hasMessageContaining("set sheet");
        assertThat(reader.profile("sheet: final").read(file).get(0).document().summary())
                .isEqualTo("Final");
    }

    @Test
    void aWorkbookThatIsCutShortOrSwellsIsRefused() throws IOException {
        byte[] whole = workbook("One");
        byte[] swelling = edited("<sheetData>", "<sheetData>" + "<row></row>".repeat(200_000));
        reader.write(
                "relay.yaml",
                "relay: {providers: {byl: {project-id: 1}}, limits: {xlsx-unpacked-size: 1MB}}".getBytes(UTF_8));

        assertThatThrownBy(() -> reader.read(Arrays.copyOf(whole, whole.length / 2)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("not a readable XLSX");
        assertThatThrownBy(() -> reader.read(swelling))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("relay.limits.xlsx-unpacked-size");
    }
}
