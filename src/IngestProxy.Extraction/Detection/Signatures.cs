namespace IngestProxy.Extraction.Detection;

/// <summary>
/// The bytes by which binary formats are known. The first row that fits wins, so the more exact comes first.
/// </summary>
internal static class Signatures
{
    // A binary format has a version, a length or flags this near to its start, and so a byte that no text has.
    private const int HeaderLength = 128;
    private const byte DosEndOfFile = 0x1A;

    // Each character stands for one byte, and a question mark for any.
    private static readonly Signature[] Rows =
    [
        new("application/pdf", "%PDF-"),
        new("application/rtf", "{\\rtf"),
        new("application/vnd.fdf", "%FDF-"),
        new("application/x-font-type1", "%!PS-AdobeFont"),
        new("application/postscript", "%!PS-"),
        new("application/postscript", "\u00C5\u00D0\u00D3\u00C6"),
        new("application/vnd.ms-excel.sheet.2", "\t\0\u0004\0"),
        new("application/vnd.ms-excel.workspace.3", "\t\u0002\u0006\0??\0\u0001"),
        new("application/vnd.ms-excel.sheet.3", "\t\u0002\u0006\0"),
        new("application/vnd.ms-excel.workspace.4", "\t\u0004\u0006\0??\0\u0001"),
        new("application/vnd.ms-excel.sheet.4", "\t\u0004\u0006\0"),
        new("application/msword2", "\u009B\u00A5"),
        new("application/msword2", "\u00DB\u00A5"),
        new("application/msword5", "\u00FE7"),
        new("application/x-mswrite", "1\u00BE\0\0"),
        new("application/vnd.wordperfect", "\u00FFWPC"),
        new("application/vnd.lotus-wordpro", "WordPro\0"),
        new("application/vnd.ms-htmlhelp", "ITSF"),
        new("application/onenote; format=one", "\u00E4R\\{\u008C\u00D8\u00A7M"),
        new("application/x-mobipocket-ebook", "BOOKMOBI", 60),
        new("image/vnd.djvu", "AT&TFORM"),
        new("application/x-dvi", "\u00F7\u0002"),
        new("application/vnd.ms-tnef", "x\u009F>\""),
        new("application/vnd.ms-outlook-pst", "!BDN????SM"),
        new("application/x-gtar", "ustar  \0", 257),
        new("application/x-tar", "ustar\0", 257),
        new("application/gzip", "\u001F\u008B"),
        new("application/x-compress", "\u001F\u009D"),
        new("application/x-bzip2", "BZh?1AY&SY"),
        new("application/x-xz", "\u00FD7zXZ\0"),
        new("application/zstd", "(\u00B5/\u00FD"),
        new("application/zstd", "P*M\u0018"), // A frame to be skipped, with which the parallel compressor starts.
        new("application/x-lz4", "\u0004\"M\u0018"),
        new("application/x-lzip", "LZIP"),
        new("application/x-7z-compressed", "7z\u00BC\u00AF'\u001C"),
        new("application/x-rar-compressed", "Rar!\u001A"),
        new("application/vnd.ms-cab-compressed", "MSCF\0\0\0\0"),
        new("application/x-debian-package", "!<arch>\ndebian-"),
        new("application/x-archive", "!<arch>\n"),
        new("application/x-rpm", "\u00ED\u00AB\u00EE\u00DB"),
        new("application/x-cpio", "0707"),
        new("application/x-arj", "`\u00EA"),
        new("application/x-iso9660-image", "CD001\u0001", 32769),
        new("application/zlib", "x\u009C"),
        new("application/zlib", "x\u00DA"),
        new("application/warc", "WARC/1."),
        new("image/jpeg", "\u00FF\u00D8\u00FF"),
        new("image/png", "\u0089PNG\r\n\u001A\n"),
        new("image/gif", "GIF8?a"),
        new("image/tiff", "II*\0"),
        new("image/tiff", "II+\0"),
        new("image/tiff", "MM\0*"),
        new("image/tiff", "MM\0+"),
        new("image/bmp", "BM?????????????\0\0\0"),
        new("image/webp", "RIFF????WEBP"),
        new("image/jpx", "\0\0\0\fjP  ????????ftypjpx"),
        new("image/jp2", "\0\0\0\fjP  "),
        new("image/x-jp2-codestream", "\u00FFO\u00FFQ"),
        new("image/x-jbig2", "\u0097JB2\r\n"),
        new("image/heic", "ftyphei", 4),
        new("image/heif", "ftypmif1", 4),
        new("image/avif", "ftypavif", 4),
        new("image/vnd.adobe.photoshop", "8BPS\0"),
        new("image/x-xcf", "gimp xcf "),
        new("image/emf", "\u0001\0\0\0???????????????????????????????????? EMF"),
        new("image/wmf", "\u00D7\u00CD\u00C6\u009A\0\0"),
        new("image/wmf", "\u0001\0\t\0\0\u0003"),
        new("image/x-pict", "\0\u0011\u0002\u00FF\f\0", 522),
        new("image/vnd.dwg", "AC10??\0"),
        new("image/vnd.microsoft.icon", "\0\0\u0001\0"),
        new("image/icns", "icns"),
        new("application/dicom", "DICM", 128),
        new("audio/mpeg", "ID3"),
        new("audio/mpeg", "\u00FF\u00FB"),
        new("audio/mpeg", "\u00FF\u00FA"),
        new("audio/mpeg", "\u00FF\u00F3"),
        new("audio/mpeg", "\u00FF\u00F2"),
        new("audio/mpeg", "\u00FF\u00E3"),
        new("audio/vnd.wave", "RIFF????WAVE"),
        new("audio/x-aiff", "FORM????AIF"),
        new("audio/x-flac", "fLaC"),
        new("audio/midi", "MThd"),
        new("audio/basic", ".snd"),
        new("audio/amr-wb", "#!AMR-WB\n"),
        new("audio/amr", "#!AMR\n"),
        new("audio/mp4", "ftypM4A ", 4),
        new("audio/mp4", "ftypM4B ", 4),
        new("audio/vorbis", "OggS????????????????????????\u0001vorbis"),
        new("audio/opus", "OggS????????????????????????OpusHead"),
        new("video/theora", "OggS????????????????????????\u0080theora"),
        new("application/ogg", "OggS"),
        new("video/x-m4v", "ftypM4V", 4),
        new("video/3gpp2", "ftyp3g2", 4),
        new("video/3gpp", "ftyp3g", 4),
        new("video/quicktime", "ftypqt  ", 4),
        new("video/mp4", "ftyp", 4),
        new("video/quicktime", "moov", 4),
        new("video/quicktime", "mdat", 4),
        new("video/x-msvideo", "RIFF????AVI "),
        new("video/mpeg", "\0\0\u0001\u00B3"),
        new("video/mpeg", "\0\0\u0001\u00BA"),
        new("video/x-flv", "FLV\u0001"),
        new("video/x-ms-asf", "0&\u00B2u"),
        new("application/x-matroska", "\u001AE\u00DF\u00A3"),
        new("application/x-shockwave-flash", "FWS"),
        new("application/x-shockwave-flash", "CWS"),
        new("application/x-msdownload", "MZ"),
        new("application/x-object", "\u007FELF????????????\u0001\0"),
        new("application/x-executable", "\u007FELF????????????\u0002\0"),
        new("application/x-sharedlib", "\u007FELF????????????\u0003\0"),
        new("application/x-coredump", "\u007FELF????????????\u0004\0"),
        new("application/x-elf", "\u007FELF"),
        new("application/x-mach-o", "\u00CF\u00FA\u00ED\u00FE"),
        new("application/java-vm", "\u00CA\u00FE\u00BA\u00BE"),
        new("application/wasm", "\0asm"),
        new("application/x-dex", "dex\n"),
        new("application/x-sqlite3", "SQLite format 3\0"),
        new("application/x-msaccess", "\0\u0001\0\0Stan"),
        new("application/x-font-ttf", "\0\u0001\0\0"),
        new("application/x-font-otf", "OTTO"),
        new("application/x-parquet", "PAR1"),
        new("application/x-hdf", "\u0089HDF\r\n"),
        new("application/x-bplist", "bplist"),
        new("application/applefile", "\0\u0005\u0016\0"),
        new("multipart/appledouble", "\0\u0005\u0016\u0007"),
    ];

    /// <param name="file">The whole file.</param>
    /// <param name="hasFewControls">Whether the file's start has as few control characters as a text.</param>
    public static string? Match(ReadOnlySpan<byte> file, bool hasFewControls)
    {
        var header = file[..Math.Min(file.Length, HeaderLength)].TrimEnd(DosEndOfFile);
        var couldBeText = hasFewControls && !header.ContainsAnyInRange((byte)0, (byte)8);
        foreach (var row in Rows)
        {
            if (row.Fits(file) && !(couldBeText && row.CouldStartText))
            {
                return row.Type;
            }
        }

        return null;
    }

    private readonly record struct Signature(string Type, string Pattern, int Offset = 0)
    {
        /// <summary>Whether the pattern is only a word, such as "MZ", or two letters of some code page.</summary>
        public bool CouldStartText =>
            Pattern.Length <= 2
                ? Pattern.All(character => character >= ' ')
                : Pattern.All(character =>
                    char.IsAsciiLetterOrDigit(character) || character is ' ' or '.' or '?' or '\n'
                );

        public bool Fits(ReadOnlySpan<byte> file)
        {
            if (file.Length < Offset + Pattern.Length)
            {
                return false;
            }

            for (var at = 0; at < Pattern.Length; at++)
            {
                if (Pattern[at] != '?' && Pattern[at] != file[Offset + at])
                {
                    return false;
                }
            }

            return true;
        }
    }
}
