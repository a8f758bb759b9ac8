// Derives the table that language detection reads from the models of Lingua (Apache-2.0). NgramTable describes its
// layout.
//
//   dotnet run -p:WithModels=true --project tools/LanguageTable src/IngestProxy.Extraction/Languages/ngrams.bin

using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;

string[] orders = ["unigrams", "bigrams", "trigrams"];

// An n-gram that is rarer than this counts as unknown. Its weight is the logarithm of how much more common it is.
double[] floors = [2e-5, 5e-5, 1.5e-5];
const int StepsPerNat = 16;

// Each of these is the only language of its script here, and needs no table.
string[] byScript = ["bn", "el", "gu", "he", "hy", "ja", "ka", "ko", "pa", "si", "ta", "te", "th", "zh"];

var models = Path.Combine(AppContext.BaseDirectory, "Lingua", "LanguageModels");
var languages = Directory
    .GetDirectories(models)
    .Select(folder => Path.GetFileName(folder))
    .Except(byScript)
    .Order(StringComparer.Ordinal)
    .ToList();
var postings = new SortedDictionary<ulong, List<(byte Language, byte Weight)>>();
var typical = new List<float>();
foreach (var (index, language) in languages.Index())
{
    // The models give a letter's probability after those before it. The table wants that of the whole n-gram.
    Dictionary<string, double> shorter = new() { [""] = 1 };
    double expected = 0,
        total = 0;
    foreach (var (order, file) in orders.Index())
    {
        var joint = ReadModel(Path.Combine(models, language, $"{file}.json.br"))
            .Where(entry => entry.Ngram.Length == order + 1)
            .ToDictionary(
                entry => entry.Ngram,
                entry => entry.Probability * shorter.GetValueOrDefault(entry.Ngram[..^1])
            );
        var sum = joint.Values.Sum();
        foreach (var (ngram, probability) in joint)
        {
            var weight = (byte)
                Math.Clamp(Math.Round(StepsPerNat * Math.Log(probability / sum / floors[order])), 0, byte.MaxValue);
            if (order == 2)
            {
                expected = expected + (probability * weight);
                total = total + probability;
            }

            if (weight == 0)
            {
                continue;
            }

            var key = ngram.Aggregate(0UL, (letters, letter) => (letters << 16) | letter);
            postings.TryAdd(key, []);
            postings[key].Add(((byte)index, weight));
        }

        shorter = joint;
    }

    typical.Add((float)(expected / total));
}

using var table = new BinaryWriter(File.Create(args[0]));
table.Write(languages.Count);
table.Write(postings.Count);
foreach (var key in postings.Keys)
{
    table.Write(key);
}
var start = 0;
foreach (var list in postings.Values.Prepend([]))
{
    table.Write(start += list.Count);
}
foreach (var weight in typical)
{
    table.Write(weight);
}
table.Write(Encoding.ASCII.GetBytes(string.Concat(languages)));
foreach (var (language, weight) in postings.Values.SelectMany(list => list))
{
    table.Write([language, weight]);
}
Console.WriteLine($"{languages.Count} languages, {postings.Count} n-grams, {table.BaseStream.Length} bytes");

// A model maps a fraction to the n-grams that have it.
static List<(string Ngram, double Probability)> ReadModel(string path)
{
    using var unpacked = new BrotliStream(File.OpenRead(path), CompressionMode.Decompress);
    using var json = JsonDocument.Parse(unpacked);
    return
    [
        .. from entry in json.RootElement.GetProperty("ngrams").EnumerateObject()
        let fraction = Array.ConvertAll(entry.Name.Split('/'), part => double.Parse(part, CultureInfo.InvariantCulture))
        from ngram in entry.Value.GetString()!.Split(' ')
        select (ngram, fraction[0] / fraction[1]),
    ];
}
