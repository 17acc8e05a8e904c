package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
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
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Submission;
import org.invoicerelay.rig.Running;
import org.invoicerelay.support.Refusal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
        boolean changed = false;
        try (ZipFile in = new ZipFile(file.toFile());
                ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                out.putNextEntry(new ZipEntry(entry.getName()));
                String part = new String(in.getInputStream(entry).readAllBytes(), UTF_8);
                changed |= Pattern.compile(pattern).matcher(part).find();
                out.write(part.replaceAll(pattern, replacement).getBytes(UTF_8));
            }
        } finally {
            Files.delete(file);
        }
        assertThat(changed).as("the workbook holds %s", pattern).isTrue();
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

    /** These are the limits that Java 24 has by default. */
    @Test
    @ResourceLock(Resources.SYSTEM_PROPERTIES)
    void manyEscapedCharactersAreReadWhateverJavasOwnLimits() throws IOException {
        byte[] workbook = edited("</sst>", ("<si><t>" + "&amp;".repeat(1000) + "</t></si>").repeat(101) + "</sst>");
        List<String> limits = List.of("jdk.xml.maxGeneralEntitySizeLimit", "jdk.xml.totalEntitySizeLimit");
        limits.forEach(limit -> System.setProperty(limit, "100000"));
        try {
            assertThat(reader.read(workbook)).hasSize(1);
        } finally {
            limits.forEach(System::clearProperty);
        }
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

    @ParameterizedTest
    @CsvSource(delimiter = '!', textBlock = """
            http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/ ! http://purl.oclc.org/ooxml/$1/
            <c r="C3"[^>]*><v>46396</v> ! <c r="C3" t="d"><v>2027-01-09T00:00:00Z</v>
            <row r="3" ! <row hidden="1" r="3"
            """)
    void otherEditionsOfTheFormatReadTheSame(String pattern, String replacement) throws IOException {
        assertThat(Checker.contents(reader.read(edited(pattern, replacement))))
                .isEqualTo(Checker.contents(reader.read(workbook("ชา"))));
    }

    @Test
    void escapesAreUndoneAndStylesMayBeMissing() throws IOException {
        assertThat(reader.read(edited("<t[^>]*>(ชา|&#x?[eE3][^<]*)</t>", "<t>a_x000D_\nb_x005F_x000D_</t>"))
                        .get(0)
                        .document()
                        .summary())
                .isEqualTo("a\nb_x000D_");
        assertThat(reader.read(edited("(?s)<styleSheet.*|<c r=\"C3\".*?</c>", "<styleSheet/>"))
                        .get(0)
                        .document()
                        .reference())
                .isEqualTo("1001");
    }

    @Test
    void anOldWorkbookMeansWhatItShowsInThaiFormatsToo(@TempDir Path home) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (HSSFWorkbook workbook = new HSSFWorkbook()) {
            workbook.createSheet("Notes").createRow(0).createCell(0).setCellValue("Nothing here");
            var sheet = workbook.createSheet("Invoices");
            var header = sheet.createRow(0);
            var row = sheet.createRow(1);
            List<String> headings = List.of("reference", "unit_price", "tax_rate", "due_date");
            IntStream.range(0, 4).forEach(i -> header.createCell(i).setCellValue(headings.get(i)));
            row.createCell(0).setCellFormula("\"A-\"&1");
            row.createCell(1).setCellValue(100.1);
            for (double[] cell : new double[][] {{2, 0.07, 67}, {3, 46_396, 14}}) {
                var style = workbook.createCellStyle();
                style.setDataFormat((short) cell[2]);
                row.createCell((int) cell[0]).setCellValue(cell[1]);
                row.getCell((int) cell[0]).setCellStyle(style);
            }
            row.setZeroHeight(true);
            workbook.getCreationHelper().createFormulaEvaluator().evaluateAll();
            workbook.write(bytes);
        }

        assertThat(Checker.outline(reader.read(bytes.toByteArray()))).containsExactly("A-1 107.11");
        assertThat(reader.read(bytes.toByteArray()).get(0).document().text("due_date"))
                .isEqualTo("2027-01-09");
        assertThat(new Running(
                                "check",
                                reader.write("a.xls", bytes.toByteArray()).toString(),
                                "--home",
                                home.toString())
                        .result()
                        .out())
                .contains("1 row hidden or filtered out");
        assertThatThrownBy(() -> reader.read(Arrays.copyOf(bytes.toByteArray(), 700)))
                .isInstanceOf(Refusal.class)
                .hasMessageStartingWith("in.csv: ");
    }

    private static byte[] ods(String rows) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            out.putNextEntry(new ZipEntry("content.xml"));
            out.write(("<content><table name='a'><table-row>"
                            + Stream.of("reference", "description", "unit_price", "quantity", "tax_rate", "due_date")
                                    .map(heading -> "<table-cell><p>" + heading + "</p></table-cell>")
                                    .collect(joining())
                            + "</table-row>" + rows
                            + "<table-row number-rows-repeated='1048000'><table-cell number-columns-repeated='16384'/></table-row></table></content>")
                    .getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    @Test
    void anOpenDocumentSheetMeansWhatItShowsAndItsRepeatsAreBounded() throws IOException {
        String cells =
                "<table-cell value-type='float' value='7'><p>007</p></table-cell><table-cell><annotation><p>mine</p></annotation><p>Green<s c='2'/><span>tea</span></p></table-cell>"
                        + "<table-cell value-type='float' value='2.5' number-columns-repeated='2'><p>3</p></table-cell><table-cell value-type='percentage' value='0.2'/><table-cell value-type='date' date-value='2027-01-09'/>";

        List<Submission> read = reader.read(ods("<table-row number-rows-repeated='2'>" + cells + "</table-row>"));

        assertThat(Checker.outline(read)).containsExactly("007 15.00");
        assertThat(read.get(0).document().content()).contains("Green  tea", "2027-01-09");
        assertThatThrownBy(
                        () -> reader.read(ods("<table-row number-rows-repeated='99999999'>" + cells + "</table-row>")))
                .hasMessageContaining("relay.limits.");
    }
}
