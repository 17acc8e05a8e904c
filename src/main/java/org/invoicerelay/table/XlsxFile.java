package org.invoicerelay.table;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** An Office Open XML workbook, Transitional or Strict. */
final class XlsxFile implements WorkbookFile {
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final Path file;
    private final ReadLimits limits;
    private final List<Tab> tabs = new ArrayList<>();
    private final Map<String, String> partBySheet = new HashMap<>();
    private final List<String> strings = new ArrayList<>();
    private final List<SheetCell.Format> formats = new ArrayList<>();
    private boolean from1904;

    XlsxFile(Path file, ReadLimits limits) {
        this.file = file;
        this.limits = limits;
    }

    @Override
    public String format() {
        return "XLSX";
    }

    /** Also reads what all sheets share. */
    @Override
    public List<Tab> tabs() throws IOException, XMLStreamException {
        Map<String, String> parts =
                new HashMap<>(Map.of("sharedStrings", "xl/sharedStrings.xml", "styles", "xl/styles.xml"));
        try (XmlPart relations = new XmlPart(file, "xl/_rels/workbook.xml.rels")) {
            while (relations.next()) {
                String target = relations.attribute("Target");
                String part = target.startsWith("/") ? target.substring(1) : "xl/" + target;
                parts.put(relations.attribute("Id"), part);
                parts.replace(relations.attribute("Type").replaceFirst(".*/", ""), part);
            }
        }
        try (XmlPart workbook = new XmlPart(file, "xl/workbook.xml")) {
            while (workbook.next()) {
                from1904 |= workbook.is("workbookPr") && workbook.isSet("date1904");
                if (workbook.is("sheet")) {
                    tabs.add(new Tab(
                            workbook.attribute("name"), List.of("", "visible").contains(workbook.attribute("state"))));
                    partBySheet.put(workbook.attribute("name"), parts.getOrDefault(workbook.attribute("id"), ""));
                }
            }
        }
        readFormats(requireNonNull(parts.get("styles")));
        readStrings(requireNonNull(parts.get("sharedStrings")));
        return tabs;
    }

    private void readFormats(String part) throws IOException, XMLStreamException {
        Map<Long, String> codes = new HashMap<>();
        try (XmlPart styles = new XmlPart(file, part)) {
            while (styles.next()) {
                if (styles.is("numFmt")) {
                    codes.put(styles.number("numFmtId", 0), styles.attribute("formatCode"));
                } else if (styles.is("cellXfs")) {
                    while (styles.nextIn("cellXfs")) {
                        if (styles.is("xf")) {
                            long id = styles.number("numFmtId", 0);
                            formats.add(SheetCell.Format.of((int) id, codes.get(id)));
                        }
                    }
                }
            }
        }
    }

    private void readStrings(String part) throws IOException, XMLStreamException {
        try (XmlPart shared = new XmlPart(file, part)) {
            while (shared.next()) {
                if (shared.is("si")) {
                    strings.add(richText(shared, "si"));
                }
            }
        }
    }

    /** Without the phonetic guides that East Asian editions add. */
    private static String richText(XmlPart xml, String parent) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        while (xml.nextIn(parent)) {
            if (xml.is("rPh")) {
                xml.skip();
            } else if (xml.is("t")) {
                text.append(xml.text());
            }
        }
        return unescape(text.toString());
    }

    private static String unescape(String text) {
        return text.contains("_x")
                ? ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
                : text;
    }

    @Override
    public void read(String sheet, BiPredicate<Row, Boolean> reader) throws IOException, XMLStreamException {
        try (XmlPart xml = new XmlPart(file, requireNonNull(partBySheet.get(sheet)))) {
            long number = 0;
            boolean wanted = true;
            while (wanted && xml.next()) {
                if (xml.is("row")) {
                    number = Math.max(number + 1, xml.number("r", 0));
                    boolean hidden = xml.isSet("hidden");
                    SheetRow row = new SheetRow(number, limits);
                    long column = -1;
                    while (xml.nextIn("row")) {
                        if (xml.is("c")) {
                            column = columnOf(xml.attribute("r"), column + 1);
                            row.set(column, cell(xml));
                        }
                    }
                    wanted = reader.test(row.build(), hidden);
                }
            }
        }
    }

    private static long columnOf(String address, long fallback) {
        long column = 0;
        for (int i = 0; i < Math.min(5, address.length()) && address.charAt(i) >= 'A'; i++) {
            column = column * 26 + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
        }
        return column == 0 ? fallback : column - 1;
    }

    private SheetCell cell(XmlPart xml) throws XMLStreamException {
        String type = xml.attribute("t");
        long style = xml.number("s", 0);
        String value = null;
        boolean formula = false;
        while (xml.nextIn("c")) {
            formula |= xml.is("f");
            if (xml.is("v")) {
                value = xml.text();
            } else if (xml.is("is")) {
                value = richText(xml, "is");
            }
        }
        if (value == null || (value.isBlank() && !type.equals("str"))) {
            return formula ? SheetCell.NO_RESULT : SheetCell.EMPTY;
        }
        return switch (type) {
            case "s" -> SheetCell.text(strings.get(Integer.parseInt(value.strip())));
            case "str" -> SheetCell.text(unescape(value));
            case "inlineStr", "e" -> SheetCell.text(value);
            case "b" -> SheetCell.text(Boolean.toString(List.of("1", "true").contains(value)));
            case "d" -> SheetCell.isoDate(value);
            default ->
                SheetCell.number(
                        new BigDecimal(value.strip()),
                        style < formats.size() ? formats.get((int) style) : SheetCell.Format.GENERAL,
                        from1904);
        };
    }
}
