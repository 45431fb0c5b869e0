"""From indices and pixels to bits: Huffman codes and DPCM."""
