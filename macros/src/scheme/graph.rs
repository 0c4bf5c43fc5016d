//! Linear graphs (Ding, 2.1): their matrices and their transposes.

/// A sum of earlier vertices with integer weights, divided by an integer.
pub struct Node {
    pub terms: Vec<(i64, usize)>,
    pub divisor: i64,
}

/// The vertices are numbered with the inputs first and then the nodes.
pub struct Graph {
    pub inputs: usize,
    pub nodes: Vec<Node>,
    pub outputs: Vec<usize>,
}

impl Graph {
    /// The product of the divisors, unless it overflows.
    pub fn denominator(&self) -> Option<i64> {
        self.nodes.iter().try_fold(1, |product: i64, node| product.checked_mul(node.divisor))
    }

    /// A row for each output, times the denominator so that all divisions are exact, unless it overflows.
    pub fn matrix(&self) -> Option<Vec<Vec<i64>>> {
        let (scale, columns) = (self.denominator()?, 0..self.inputs);
        let unit = |i| columns.clone().map(|j| if i == j { scale } else { 0 }).collect();
        let mut rows: Vec<Vec<i64>> = columns.clone().map(unit).collect();
        for Node { terms, divisor } in &self.nodes {
            let entry = |j: usize| {
                let add =
                    |sum: i64, &(weight, vertex): &(i64, usize)| sum.checked_add(weight.checked_mul(rows[vertex][j])?);
                Some(terms.iter().try_fold(0, add)? / divisor)
            };
            let row = columns.clone().map(entry).collect::<Option<_>>()?;
            rows.push(row);
        }
        Some(self.outputs.iter().map(|&vertex| rows[vertex].clone()).collect())
    }

    /// The graph with every edge reversed, which computes the transposed matrix.
    pub fn reversed(&self) -> Graph {
        let mut reversed = Graph { inputs: self.outputs.len(), nodes: Vec::new(), outputs: vec![0; self.inputs] };
        let mut incoming = vec![Vec::new(); self.inputs + self.nodes.len()];
        self.outputs.iter().enumerate().for_each(|(input, &vertex)| incoming[vertex].push((1, input)));
        while let Some(terms) = incoming.pop() {
            let vertex = incoming.len();
            let node = vertex.checked_sub(self.inputs).map(|index| &self.nodes[index]);
            let image = reversed.vertex(Node { terms, divisor: node.map_or(1, |node| node.divisor) });
            match node {
                Some(node) => node.terms.iter().for_each(|&(weight, source)| incoming[source].push((weight, image))),
                None => reversed.outputs[vertex] = image,
            }
        }
        reversed
    }

    /// The vertex with the value of `node`, which is a new one unless that would be a copy.
    pub fn vertex(&mut self, node: Node) -> usize {
        if let ([(1, source)], 1) = (&node.terms[..], node.divisor) {
            return *source;
        }
        self.nodes.push(node);
        self.inputs + self.nodes.len() - 1
    }
}
