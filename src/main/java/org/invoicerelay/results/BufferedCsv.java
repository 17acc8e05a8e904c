package org.invoicerelay.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.dataformat.csv.CsvDataFormat;
import org.apache.camel.dataformat.csv.CsvMarshaller;
import org.apache.camel.dataformat.csv.CsvMarshallerFactory;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.io.output.StringBuilderWriter;

/** Has camel-csv encode its text in one piece. Otherwise it encodes each cell and each comma on its own. */
public final class BufferedCsv implements CsvMarshallerFactory {
    @Override
    public CsvMarshaller create(CSVFormat format, CsvDataFormat settings) {
        return new CsvMarshaller(format) {
            @Override
            protected CSVPrinter createPrinter(Exchange exchange, OutputStream out) throws IOException {
                return new CSVPrinter(
                        new StringBuilderWriter() {
                            @Override
                            public void close() {
                                try {
                                    out.write(toString().getBytes(UTF_8));
                                } catch (IOException e) {
                                    throw new UncheckedIOException(e);
                                }
                            }
                        },
                        format);
            }

            @Override
            protected Iterable<?> getMapRecordValues(Map<?, ?> row) {
                return row.values();
            }
        };
    }
}
