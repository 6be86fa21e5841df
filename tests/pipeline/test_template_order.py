"""Headers that promise an order which samtools does not keep."""

import random

import pytest
from sequence_files import GENOME, piped, random_dna, sam_header, sam_line

HOST, FOREIGN = GENOME[100:140], random_dna(random.Random(0), 40)
OTHER_PAIR = sam_line("b", FOREIGN, 0x41, 5) + sam_line("b", FOREIGN, 0x81, 6)
SCATTERED = (
    sam_line("a", HOST, 0x41, 1)
    + sam_line("a", HOST, 0x81, 2)
    + OTHER_PAIR
    + sam_line("a", HOST, 0x841, 9)
)
GROUPED = "unsorted\tGO:query"
TEMPLATE_COORDINATE = f"{GROUPED}\tSS:unsorted:template-coordinate"


@pytest.mark.parametrize("order", [GROUPED, TEMPLATE_COORDINATE])
def test_a_supplementary_record_goes_with_its_template(run, write, lambda_index, threads, order):
    result = run(
        "filter", write(sam_header(order) + SCATTERED), lambda_index, "--deplete", *threads
    )
    assert result.out.decode() == sam_header(order) + OTHER_PAIR


def test_a_pipe_does_not_part_it_unseen(run, lambda_index):
    with piped(sam_header(TEMPLATE_COORDINATE) + SCATTERED) as path:
        run("filter", path, lambda_index).refused("record 'a'", "samtools collate")
    with piped(sam_header(GROUPED) + SCATTERED) as path:
        result = run("filter", path, lambda_index, "-q")
    assert result.status == 0
    assert "warning" in result.err and "record 'a'" in result.err


def test_names_that_sort_takes_for_equal(run, write, lambda_index, threads):
    lines = [
        sam_line(f"r{zeros}{i}", HOST if (zeros, flag) == ("", 0x41) else FOREIGN, flag, 1)
        for i in range(1, 12)
        for flag in (0x41, 0x841, 0x81)
        for zeros in ("", "0", "00")
    ]
    header = sam_header("queryname")
    expected = header + "".join(line for line in lines if line.startswith("r0"))
    with piped(header + "".join(lines)) as pipe:
        for path in (pipe, write(header + "".join(lines))):
            assert run("filter", path, lambda_index, "--deplete", *threads).out.decode() == expected


@pytest.mark.parametrize("order", ["coordinate", "queryname"])
def test_a_template_in_two_files(run, write, lambda_index, threads, order):
    header = sam_header(order)
    files = (
        write(header + sam_line("a", FOREIGN, 0x41, 1) + OTHER_PAIR),
        write(header + sam_line("a", HOST, 0x81, 1)),
    )
    result = run("filter", *files, lambda_index, "--deplete", *threads)
    assert result.out.decode() == sam_header("unsorted") + OTHER_PAIR
