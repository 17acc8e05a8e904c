package org.invoicerelay.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Submission;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.table.ReadLimits;
import org.invoicerelay.table.Row;
import org.invoicerelay.table.Tables;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** However a sheet was saved, it reads as the clean file does, or is refused with the cause. */
class FileShapesTest {
    private static final String CLEAN =
            "reference,description,quantity,unit_price\nA-1,Чай,2,10.50\nA-1,ชา,1,4\nB-2,Çay,3,1\n";
    private static final String HEADER = "reference,customer_name,description,quantity,unit_price\n";

    private Checker reader;

    @BeforeEach
    void open(@TempDir Path folder) {
        reader = new Checker(folder);
    }

    static Stream<Named<byte[]>> savedOtherwise() {
        return Stream.of(
                text("a BOM", "\ufeff" + CLEAN),
                Named.of("Unicode text", ("\ufeff" + CLEAN.replace(',', '\t')).getBytes(StandardCharsets.UTF_16LE)),
                Named.of("UTF-16 without a mark", CLEAN.getBytes(StandardCharsets.UTF_16BE)),
                text("CRLF", CLEAN.replace("\n", "\r\n")),
                text("CR", CLEAN.replace('\n', '\r')),
                text("no last line break", CLEAN.strip()),
                text("a sep line", "sep=;\n" + CLEAN.replace(',', ';')),
                text("semicolons and decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
                text("bars", CLEAN.replace(',', '|')),
                text(
                        "other headings",
                        CLEAN.replace("reference", "*REFERENCE")
                                .replace("unit_price", " Unit-Price ")
                                .replace("description", "DESCRİPTİON")),
                text(
                        "titles and blank rows",
                        "October invoices\nFinance, page 1\n\n" + CLEAN.replace("\nB", "\n,,,\n\nB")),
                text("empty columns", CLEAN.replace("\n", ",,\n").replaceAll("(?m)^(?=.)", ",")),
                text("a total at the foot", CLEAN + "Total,,6,15.50\n"),
                text("a Russian total at the foot", CLEAN + ",Итого:,,28.00\n"),
                text("a blank reference on a later line", CLEAN.replace("A-1,ชา", ",ชา")),
                text("padded and quoted cells", CLEAN.replace("B-2,Çay", "\u00a0B-2 , \"Çay\" ")));
    }

    private static Named<byte[]> text(String name, String text) {
        return Named.of(name, text.getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedOtherwise")
    void readsAsTheCleanFile(byte[] file) {
        List<Submission> clean = reader.read(CLEAN);

        assertThat(Checker.outline(clean)).containsExactly("A-1 25.00", "B-2 3.00");
        assertThat(Checker.contents(reader.read(file))).isEqualTo(Checker.contents(clean));
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1251, Годовое обслуживание домофона",
        "windows-1254, Kurumsal barındırma ve Şubat desteği",
        "windows-874, ค่าบริการระบบรายเดือนและค่าพื้นที่",
        "windows-1252, Kühltransporte für März"
    })
    void aCodePageIsReadWhenItIsClear(String charset, String words) {
        assertThat(reader.read((HEADER + "A,," + words + ",1,5\n").getBytes(Charset.forName(charset)))
                        .get(0)
                        .document()
                        .summary())
                .isEqualTo(words);
    }

    @ParameterizedTest
    @CsvSource({"GBK, 巾宝榜蚕巾宝榜蚕巾宝", "EUC-KR, 서울 물류 주식회사 월간 요금", "Shift_JIS, 東京物流株式会社の月額料金"})
    void aCodePageFromElsewhereIsNeverGuessed(String charset, String words) {
        assertThatThrownBy(() -> reader.read((HEADER + "A,," + words + ",1,5\n").getBytes(Charset.forName(charset))))
                .hasMessageContaining("charset");
    }

    @ParameterizedTest
    @CsvSource({"bly, invoice.create, is not an account", "byl, invoice.craete, is not a batch operation"})
    void aMistypedProviderOrOperationOnOneLineHoldsBackTheOthers(String provider, String operation, String fault) {
        List<Submission> read = reader.read("provider,operation,reference,unit_price\n" + provider + "," + operation
                + ",A,5\nbyl,invoice.create,A,2\nbyl,invoice.create,B,1\n");

        assertThat(Checker.outline(read)).containsExactly("A invalid", "A invalid", "B 1.00");
        assertThat(read.get(0).faults()).contains(fault);
        assertThat(read.get(1).faults()).contains("row 2 has the same reference");
    }

    @Test
    void aCodePageThatIsNotClearMustBeSet() {
        byte[] file = (HEADER + "A,,Чай,1,5\n").getBytes(Charset.forName("windows-1251"));

        assertThatThrownBy(() -> reader.read(file)).isInstanceOf(Refusal.class).hasMessageContaining("charset");
        assertThat(reader.profile("charset: windows-1251")
                        .read(file)
                        .get(0)
                        .document()
                        .summary())
                .isEqualTo("Чай");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                    | the file is empty
            %PDF-1.7 /                                            | this is a PDF
            A-1,Tea,2,10/B-2,Tea,1,5/                             | no header was recognised
            reference,unit_price/                                 | a header but no rows
            reference,description,unit_price/A,x,1/B,"x,1/C,x,1/  | a quote that opens on line 3 never closes
            reference,unit_price,discount_amout/A,10,5/           | did you mean discount_amount?
            reference,unit_price,Discount/A,10,5/                 | did you mean discount_amount?
            reference,unit_price,Qty/A,10,5/                      | did you mean quantity?
            reference,unit_price,Unit Price/A,10,5/               | has unit_price twice
            reference,unit_price/A,1.000/                         | decimal-separator
            reference,unit_price/A,"1,000"/                       | decimal-separator
            reference,due_date,unit_price/A,09.01.2027,1/         | date-format
            """)
    void aFileIsRefusedWholeWithTheCause(String lines, String cause) {
        assertThatThrownBy(() -> reader.read(lines.replace('/', '\n')))
                .isInstanceOf(Refusal.class)
                .hasMessageStartingWith("in.csv: ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A,Ann,Tea,1,5/A,Ann,Cup,1,2/            | A 7.00                  |
            A,Ann,Tea,1,5/B,Bob,Tea,1,1/A,,Cup,1,2/ | A 7.00,B 1.00           |
            A,Ann,Tea,1,5/,Bob,Cup,1,2/             | A 5.00, invalid         | row 3, reference: is required
            A,Ann,Tea,1,5/A,Bob,Cup,1,2/            | A invalid               | row 3, customer_name: "Bob" disagrees with "Ann" in row 2
            A,,a,1,5/A,,b,x,5/A,,c,1,5/B,,a,1,1/    | A invalid,B 1.00        | row 3, quantity: "x" is not a number (A was not sent)
            A,Ann,Tea,1,5/A,Ann,Tea, 2,1,5/B,,a,1,1/| A invalid,B 1.00        | row 3 has 6 cells, but the header has 5
            A,,a,y,z/                               | A invalid               | quantity: "y" is not a number; row 2, unit_price: "z"
            000123,,a,1,1/123,,a,1,2/               | 000123 1.00,123 2.00    |
            A,,a,1,5/A,,Refund,1,-2.00/             | A 3.00                  |
            A,,Refund,1,-2.00/                      | A invalid               | a credit note cannot be sent
            B,,a,1,1/A,,a,1,5/A,,b,1                | B 1.00,A invalid        | may have been cut short
            """)
    void rowsFallIntoTheRightDocuments(String rows, String outline, String fault) {
        List<Submission> read = reader.read(HEADER + rows.replace('/', '\n'));

        assertThat(String.join(",", Checker.outline(read))).isEqualTo(outline);
        assertThat(read.stream().map(Submission::faults).collect(joining())).contains(requireNonNullElse(fault, ""));
    }

    @ParameterizedTest
    @CsvSource({
        "file-size: 50B, file-size",
        "columns: 3, columns",
        "cell-length: 10, cell-length",
        "row-length: 20, row-length",
        "lines: 1, lines"
    })
    void aLimitIsNamedWhenItIsPassed(String setting, String name) {
        reader.write(
                "relay.yaml",
                ("relay: {providers: {byl: {project-id: 1}}, limits: {" + setting + "}}").getBytes(UTF_8));

        assertThatThrownBy(() -> reader.read(CLEAN))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("relay.limits." + name);
    }

    @Test
    void anEndlessDocumentIsRefusedOnDiskToo() {
        try (RowSpool spool = new RowSpool(ReadLimits.DEFAULTS, 0)) {
            assertThatThrownBy(() -> LongStream.rangeClosed(1, 30_000)
                            .forEach(row -> spool.add(
                                    new GroupKey("a", "b", "R" + row % 2, 0),
                                    new RowSpool.Entry(new Row(row, List.of("x")), ""))))
                    .hasMessageContaining("relay.limits.lines");
        }
    }

    @Test
    void rowsSortedOnDiskComeBackAsFromMemory() {
        List<List<Object>> orders = new ArrayList<>();
        for (long budget : List.of(Long.MAX_VALUE, 2000L)) {
            try (RowSpool spool = new RowSpool(ReadLimits.DEFAULTS, budget)) {
                Random random = new Random(7);
                LongStream.rangeClosed(1, 300)
                        .forEach(row -> spool.add(
                                new GroupKey("a", "b", "ชา" + random.nextInt(40), 0),
                                new RowSpool.Entry(new Row(row, List.of("x", "", "ө" + row)), "")));
                spool.finish();
                List<Object> order = new ArrayList<>();
                spool.forEach((key, entries) -> {
                    assertThat(spool.firstRowOf(key))
                            .isEqualTo(entries.get(0).row().number());
                    order.add(List.of(key, entries));
                });
                assertThat(spool.firstRowOf(new GroupKey("a", "b", "another", 0)))
                        .isZero();
                orders.add(order);
            }
        }
        assertThat(orders.get(1)).hasSize(40).isEqualTo(orders.get(0));
    }

    @Test
    @EnabledIfSystemProperty(named = "public.data", matches = ".+")
    void parsesTheCsvSpectrum() throws IOException {
        Path spectrum = Path.of(System.getProperty("public.data"), "csv-spectrum");
        String[] names = spectrum.resolve("csvs").toFile().list();
        assertThat(names).hasSize(11);
        for (String name : names) {
            List<List<String>> rows = new ArrayList<>();
            Tables.open(spectrum.resolve("csvs").resolve(name), null, null, row -> 0, ReadLimits.DEFAULTS)
                    .read(row -> rows.add(row.cells()));
            ArrayNode parsed = Json.array();
            rows.stream().skip(1).forEach(row -> {
                ObjectNode object = parsed.addObject();
                IntStream.range(0, row.size())
                        .forEach(i -> object.put(rows.get(0).get(i), row.get(i)));
            });
            assertThat(parsed)
                    .as(name)
                    .isEqualTo(Json.read(
                            Files.readString(spectrum.resolve("json").resolve(name.replace(".csv", ".json")))));
        }
    }
}
