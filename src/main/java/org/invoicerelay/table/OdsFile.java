package org.invoicerelay.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import javax.xml.stream.XMLStreamException;

/** An OpenDocument spreadsheet. Its rows and cells may say that they repeat, which counts towards the limits. */
record OdsFile(Path file, ReadLimits limits) implements WorkbookFile {
    private static final String CONTENT = "content.xml";
    private static final long MOST_ROWS = 1 << 24;

    @Override
    public String format() {
        return "ODS";
    }

    @Override
    public List<Tab> tabs() throws IOException, XMLStreamException {
        List<Tab> tabs = new ArrayList<>();
        Set<String> hiddenStyles = new HashSet<>();
        String style = "";
        try (XmlPart xml = new XmlPart(file, CONTENT)) {
            while (xml.next()) {
                if (xml.is("style")) {
                    style = xml.attribute("name");
                } else if (xml.is("table-properties")
                        && xml.attribute("display").equals("false")) {
                    hiddenStyles.add(style);
                } else if (xml.is("table")) {
                    tabs.add(new Tab(xml.attribute("name"), !hiddenStyles.contains(xml.attribute("style-name"))));
                    xml.skip();
                }
            }
        }
        return tabs;
    }

    @Override
    public void read(String sheet, BiPredicate<Row, Boolean> reader) throws IOException, XMLStreamException {
        try (XmlPart xml = new XmlPart(file, CONTENT)) {
            while (xml.next()) {
                if (xml.is("table") && xml.attribute("name").equals(sheet)) {
                    readRows(xml, reader);
                    return;
                }
            }
        }
    }

    private void readRows(XmlPart xml, BiPredicate<Row, Boolean> reader) throws XMLStreamException {
        long number = 1;
        long unpacked = 0;
        while (xml.nextIn("table")) {
            if (!xml.is("table-row")) {
                continue;
            }
            long times = Math.max(1, Math.min(MOST_ROWS, xml.number("number-rows-repeated", 1)));
            boolean hidden = !List.of("", "visible").contains(xml.attribute("visibility"));
            Row row = row(xml, number);
            unpacked += row.isBlank()
                    ? 0
                    : times
                            * row.cells().stream()
                                    .mapToLong(cell -> cell.length() + 50L)
                                    .sum();
            if (unpacked > limits.unpackedSize()) {
                throw ReadLimits.exceeded("the workbook is too large when unpacked", "xlsx-unpacked-size");
            }
            for (long i = 0; i < times && !row.isBlank(); i++) {
                if (!reader.test(new Row(number + i, row.cells(), row.exact(), false), hidden)) {
                    return;
                }
            }
            number += times;
        }
    }

    private Row row(XmlPart xml, long number) throws XMLStreamException {
        SheetRow row = new SheetRow(number, limits);
        long column = 0;
        while (xml.nextIn("table-row")) {
            long times = Math.max(1, Math.min(Integer.MAX_VALUE, xml.number("number-columns-repeated", 1)));
            SheetCell cell = SheetCell.EMPTY;
            if (xml.is("table-cell")) {
                cell = cell(xml);
            } else {
                xml.skip();
            }
            for (long i = 0; i < times && !cell.text().isEmpty(); i++) {
                row.set(column + i, cell);
            }
            column += times;
        }
        return row.build();
    }

    private SheetCell cell(XmlPart xml) throws XMLStreamException {
        String type = xml.attribute("value-type");
        String value = xml.attribute(List.of("date", "boolean").contains(type) ? type + "-value" : "value");
        boolean formula = !xml.attribute("formula").isEmpty();
        List<String> paragraphs = new ArrayList<>();
        while (xml.nextIn("table-cell")) {
            if (xml.is("p")) {
                paragraphs.add(paragraph(xml));
            } else {
                xml.skip();
            }
        }
        String shown = String.join("\n", paragraphs);
        return switch (type) {
            case "float", "currency", "percentage" ->
                SheetCell.number(
                        new BigDecimal(value),
                        new SheetCell.Format(
                                false, type.equals("percentage"), shown.matches("0\\d+") ? shown.length() : 0),
                        false);
            case "date" -> SheetCell.isoDate(value);
            case "boolean" -> SheetCell.text(value);
            case "error" -> SheetCell.NO_RESULT;
            default ->
                (formula && paragraphs.isEmpty() && type.isEmpty()) ? SheetCell.NO_RESULT : SheetCell.text(shown);
        };
    }

    private String paragraph(XmlPart xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        while (xml.nextIn("p", text::append)) {
            if (xml.is("s")) {
                text.append(" ".repeat((int)
                        Math.max(0, Math.min(xml.number("c", 1), limits.cellLength() + 1L - text.length()))));
            } else if (xml.is("tab") || xml.is("line-break")) {
                text.append(xml.is("tab") ? '\t' : '\n');
            }
        }
        return text.toString();
    }
}
