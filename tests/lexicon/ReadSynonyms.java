import java.io.*;
import java.nio.charset.StandardCharsets;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.analysis.synonym.SolrSynonymParser;
import org.apache.lucene.util.CharsRef;

/** Prints each mapping that Lucene's own parser finds in standard input. */
public class ReadSynonyms {
  public static void main(String[] arguments) throws Exception {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    new SolrSynonymParser(true, true, new KeywordAnalyzer()) {
      @Override
      public void add(CharsRef from, CharsRef to, boolean keepsOriginal) {
        out.println(from + "\t" + to);
      }
    }.parse(new InputStreamReader(System.in, StandardCharsets.UTF_8));
  }
}
