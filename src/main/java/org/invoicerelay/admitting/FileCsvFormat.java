package org.invoicerelay.admitting;

import java.io.InputStream;
import java.io.OutputStream;
import org.apache.camel.Exchange;
import org.apache.camel.dataformat.csv.CsvDataFormat;
import org.apache.camel.spi.DataFormat;
import org.apache.camel.support.service.ServiceSupport;
import org.invoicerelay.table.CsvTable;
import org.jspecify.annotations.Nullable;

/** camel-csv, streaming, and configured anew for each file's dialect. */
public final class FileCsvFormat extends ServiceSupport implements DataFormat {
    @Override
    public Object unmarshal(Exchange exchange, Object body) throws Exception {
        CsvTable.Text text = (CsvTable.Text) body;
        // Records rather than lists: they know their lines, which an error must name.
        CsvDataFormat csv = new CsvDataFormat(text.format()).setLazyLoad(true).setRecordConverter(record -> record);
        csv.start();
        return csv.unmarshal(exchange, text);
    }

    @Override
    public Object unmarshal(Exchange exchange, InputStream stream) {
        throw new UnsupportedOperationException("the step findDialect must come first");
    }

    @Override
    public void marshal(Exchange exchange, @Nullable Object graph, OutputStream stream) {
        throw new UnsupportedOperationException("this format only reads");
    }
}
