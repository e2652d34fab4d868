{{1048577*// sixty-four bytes of comment, a line end included: 0123456789\n}}// error: file-too-large
