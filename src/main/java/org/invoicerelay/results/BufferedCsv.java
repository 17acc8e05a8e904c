package org.invoicerelay.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.dataformat.csv.CsvDataFormat;
import org.apache.camel.dataformat.csv.CsvMarshaller;
import org.apache.camel.dataformat.csv.CsvMarshallerFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Gives camel-csv a buffer. Without one, it encodes each cell and each comma on its own. */
public final class BufferedCsv implements CsvMarshallerFactory {
    @Override
    public CsvMarshaller create(CSVFormat format, CsvDataFormat settings) {
        return new CsvMarshaller(format) {
            @Override
            protected CSVPrinter createPrinter(Exchange exchange, OutputStream out) throws IOException {
                return new CSVPrinter(new BufferedWriter(new OutputStreamWriter(out, UTF_8)), format);
            }

            @Override
            protected Iterable<?> getMapRecordValues(Map<?, ?> row) {
                return row.values();
            }
        };
    }
}
