import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.synonym.SolrSynonymParser;
import org.apache.lucene.util.CharsRef;

/** Reads synonym files as Solr does. Prints each term after the first term of its line, or why a file is rejected. */
public class ReadSynonyms {
    public static void main(String[] files) throws IOException {
        PrintStream out = new PrintStream(System.out, false, StandardCharsets.UTF_8);
        for (String file : files) {
            for (Analyzer analyzer : List.of(new StandardAnalyzer(), new WhitespaceAnalyzer(), new KeywordAnalyzer())) {
                SolrSynonymParser parser = new SolrSynonymParser(true, false, analyzer) {
                    @Override
                    public void add(CharsRef term, CharsRef first, boolean keepTerm) {
                        super.add(term, first, keepTerm);
                        if (analyzer instanceof KeywordAnalyzer) out.println(first + "\t" + term);
                    }
                };
                try (Reader reader = Files.newBufferedReader(Path.of(file))) {
                    parser.parse(reader);
                    parser.build();
                } catch (java.text.ParseException error) {
                    out.println("rejected\t" + file + ": " + error.getCause().getMessage());
                    break;
                }
            }
        }
        out.flush();
    }
}
