package diagram

import "math"

type point struct{ x, y int }

// side is positive or negative as r lies to one or the other side of the line
// through p and q. Its size is the distance from the line times that of p to q.
func side(p, q, r point) int { return (q.x-p.x)*(r.y-p.y) - (q.y-p.y)*(r.x-p.x) }

// cross reports whether the segments pq and rs meet in a point inside both.
func cross(p, q, r, s point) bool {
	return opposite(side(p, q, r), side(p, q, s)) && opposite(side(r, s, p), side(r, s, q))
}

func opposite(a, b int) bool { return a < 0 && b > 0 || a > 0 && b < 0 }

func abs(a int) int { return max(a, -a) }

func squareRoot(a int) int { return int(math.Sqrt(float64(a))) }

type box struct{ left, top, right, bottom int }

func (b box) grown(by int) box { return box{b.left - by, b.top - by, b.right + by, b.bottom + by} }

func (b box) moved(x, y int) box { return box{b.left + x, b.top + y, b.right + x, b.bottom + y} }

func (b box) union(c box) box {
	return box{min(b.left, c.left), min(b.top, c.top), max(b.right, c.right), max(b.bottom, c.bottom)}
}

func (b box) overlaps(c box) bool {
	return b.left < c.right && c.left < b.right && b.top < c.bottom && c.top < b.bottom
}

// cutBy reports whether the segment pq, whose ends lie outside b, passes through b.
func (b box) cutBy(p, q point) bool {
	return cross(p, q, point{b.left, b.top}, point{b.right, b.bottom}) ||
		cross(p, q, point{b.left, b.bottom}, point{b.right, b.top})
}
