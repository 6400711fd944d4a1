import java.io.*;
import java.nio.charset.StandardCharsets;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.analysis.ja.JapaneseTokenizer;
import org.apache.lucene.analysis.synonym.SolrSynonymParser;
import org.apache.lucene.util.CharsRef;

/**
 * Prints each mapping that Lucene's own parser finds in standard input, with | between tokens. The arguments,
 * if any, are Kuromoji's mode and whether it discards compound tokens.
 */
public class ReadSynonyms {
  public static void main(String[] arguments) throws Exception {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    new SolrSynonymParser(true, true, arguments.length == 0 ? new KeywordAnalyzer() : kuromoji(arguments)) {
      @Override
      public void add(CharsRef from, CharsRef to, boolean keepsOriginal) {
        out.println((from + "\t" + to).replace('\0', '|'));
      }
    }.parse(new InputStreamReader(System.in, StandardCharsets.UTF_8));
  }

  static Analyzer kuromoji(String[] settings) {
    JapaneseTokenizer.Mode mode = JapaneseTokenizer.Mode.valueOf(settings[0].toUpperCase());
    return new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        return new TokenStreamComponents(new JapaneseTokenizer(null, true, Boolean.parseBoolean(settings[1]), mode));
      }
    };
  }
}
