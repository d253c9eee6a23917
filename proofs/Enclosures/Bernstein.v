(** The Lagrange basis in Bernstein form, computed in integers. On an interval, the basis is an average of
    finitely many rows of weights, so a bound that holds for each row holds at every point. *)

From Coq Require Import Reals ZArith List Bool Lia Lra.
From PPIGD Require Import Statements Sums Lagrange.
Import ListNotations.
Open Scope R_scope.

(** * Forms: the coefficients of [(1 - s) ^ n], [(1 - s) ^ (n - 1) * s], ..., [s ^ n] *)

Fixpoint form_at (s : R) (form : list Z) : R :=
  match form with
  | [] => 0
  | c :: rest => IZR c * (1 - s) ^ length rest + s * form_at s rest
  end.

(** Multiplies by the linear function that goes from [low] to [high], and adds [carry] to the first coefficient. *)
Fixpoint times_linear (low high carry : Z) (form : list Z) : list Z :=
  match form with
  | [] => [carry]
  | c :: rest => (low * c + carry)%Z :: times_linear low high (high * c) rest
  end.

(** [c] times [n] linear factors. *)
Fixpoint expand (n : nat) (low high : nat -> Z) (c : Z) : list Z :=
  match n with
  | O => [c]
  | S k => times_linear (low k) (high k) 0 (expand k low high c)
  end.

Lemma times_linear_length low high carry form : length (times_linear low high carry form) = S (length form).
Proof. revert carry. induction form; intros; simpl; auto. Qed.

Lemma times_linear_at s low high carry form :
  form_at s (times_linear low high carry form) =
  ((1 - s) * IZR low + s * IZR high) * form_at s form + IZR carry * (1 - s) ^ length form.
Proof.
  revert carry. induction form as [| c rest IH]; intros; simpl; [ring |].
  rewrite IH, times_linear_length, plus_IZR, !mult_IZR. simpl. ring.
Qed.

Lemma expand_length n low high c : length (expand n low high c) = S n.
Proof. induction n; simpl; [| rewrite times_linear_length]; auto. Qed.

Lemma expand_at s n low high c :
  form_at s (expand n low high c) = IZR c * product n (fun k => (1 - s) * IZR (low k) + s * IZR (high k)).
Proof. induction n; simpl; [| rewrite times_linear_at, IHn]; ring. Qed.

Lemma form_at_sum s form n :
  length form = n -> form_at s form = sum n (fun a => IZR (nth a form 0%Z) * ((1 - s) ^ (n - S a) * s ^ a)).
Proof.
  intros <-. induction form as [| c rest IH]; [reflexivity |].
  cbn [length form_at]. rewrite sum_first, IH, <- sum_scale. f_equal.
  - simpl. rewrite Nat.sub_0_r. ring.
  - apply sum_ext. intros. simpl. ring.
Qed.

(** The convex hull property: between 0 and 1 no monomial is negative, so a bound on the coefficients carries over. *)
Lemma form_bound s count (forms : nat -> list Z) (v : nat -> R) bound B :
  0 <= s <= 1 -> (forall i, (i < count)%nat -> length (forms i) = length bound) ->
  (forall a, (a < length bound)%nat ->
     Rabs (sum count (fun i => IZR (nth a (forms i) 0%Z) * v i)) <= B * IZR (nth a bound 0%Z)) ->
  Rabs (sum count (fun i => form_at s (forms i) * v i)) <= B * form_at s bound.
Proof.
  intros Hs Hlength Hrows. set (monomial a := (1 - s) ^ (length bound - S a) * s ^ a).
  rewrite (sum_ext _ _ (fun i => sum (length bound) (fun a => IZR (nth a (forms i) 0%Z) * v i * monomial a))).
  - rewrite sum_swap, (form_at_sum _ _ _ eq_refl), <- sum_scale.
    apply Rle_trans with (1 := sum_abs _ _), sum_le. intros a Ha. fold (monomial a).
    assert (0 <= monomial a) by (apply Rmult_le_pos; apply pow_le; lra).
    rewrite sum_scale_right, Rabs_mult, (Rabs_pos_eq (monomial a)), <- Rmult_assoc by assumption.
    apply Rmult_le_compat_r; auto.
  - intros i Hi. rewrite (form_at_sum _ _ _ (Hlength i Hi)), <- sum_scale_right.
    apply sum_ext. intros. unfold monomial. ring.
Qed.

(** * The basis of the nodes [0, m, ..., N * m], on the interval from [p] to [p + 1] *)

Fixpoint integer_product (n : nat) (f : nat -> Z) : Z :=
  match n with O => 1 | S k => f k * integer_product k f end.

(** The [k]-th factor of the numerator of the [i]-th basis polynomial, at [y]. *)
Definition basis_factor (m : Z) (i : nat) (y : Z) (k : nat) : Z := if Nat.eqb k i then 1 else y - Z.of_nat k * m.

Definition basis_denominator (N : nat) (m : Z) (i : nat) : Z :=
  integer_product (S N) (basis_factor m i (Z.of_nat i * m)).

(** The [i]-th basis polynomial times [scale], if that is a multiple of its denominator. *)
Definition basis_form (N : nat) (m p scale : Z) (i : nat) : list Z :=
  expand (S N) (basis_factor m i p) (basis_factor m i (p + 1)) (scale / basis_denominator N m i).

(** Runs [test row one] on each Bernstein coefficient of the basis, whose value for node [i] is [row i / one]. *)
Definition all_rows (N : nat) (m p : Z) (test : (nat -> Z) -> Z -> bool) : bool :=
  let scale := Z.abs (basis_denominator N m 0) in
  let forms := map (basis_form N m p scale) (seq 0 (S N)) in
  let ones := expand (S N) (fun _ => 1%Z) (fun _ => 1%Z) scale in
  (0 <? scale)%Z &&
  forallb (fun i => let d := basis_denominator N m i in scale / d * d =? scale)%Z (seq 0 (S N)) &&
  forallb (fun a => test (fun i => nth a (nth i forms []) 0%Z) (nth a ones 0%Z)) (seq 0 (length ones)).

Lemma integer_product_IZR n f : IZR (integer_product n f) = product n (fun k => IZR (f k)).
Proof. induction n; simpl; [| rewrite mult_IZR, IHn]; ring. Qed.

Lemma basis_factor_IZR m i y k :
  IZR (basis_factor m i y k) = if Nat.eqb k i then 1 else IZR y - nodes 0 (IZR m) k.
Proof.
  unfold basis_factor, nodes. destruct (Nat.eqb k i); [reflexivity |].
  rewrite minus_IZR, mult_IZR, <- INR_IZR_INZ. ring.
Qed.

Lemma basis_form_at N m p scale i y :
  (0 < scale)%Z -> (scale / basis_denominator N m i * basis_denominator N m i = scale)%Z ->
  form_at (y - IZR p) (basis_form N m p scale i) = IZR scale * basis N (nodes 0 (IZR m)) i y.
Proof.
  intros Hscale Hdivides. unfold basis_form. rewrite expand_at, basis_quotient.
  set (d := basis_denominator N m i) in *. rewrite <- Hdivides at 2. rewrite mult_IZR.
  replace (product (S N) (fun k => if Nat.eqb k i then 1 else nodes 0 (IZR m) i - _)) with (IZR d).
  - rewrite (product_ext _ _ (fun k => if Nat.eqb k i then 1 else y - nodes 0 (IZR m) k)).
    + field. apply not_0_IZR. nia.
    + intros k _. rewrite !basis_factor_IZR, plus_IZR. destruct (Nat.eqb k i); ring.
  - unfold d, basis_denominator. rewrite integer_product_IZR. apply product_ext. intros k _.
    rewrite basis_factor_IZR, mult_IZR, <- INR_IZR_INZ. unfold nodes. destruct (Nat.eqb k i); ring.
Qed.

Lemma forallb_below test n : forallb test (seq 0 n) = true -> forall i, (i < n)%nat -> test i = true.
Proof. rewrite forallb_forall. intros H i Hi. apply H, in_seq. lia. Qed.

Lemma nth_tabulated {A} (f : nat -> A) n i default : (i < n)%nat -> nth i (map f (seq 0 n)) default = f i.
Proof.
  intros Hi. rewrite (nth_indep _ _ (f O)) by now rewrite map_length, seq_length. now rewrite map_nth, seq_nth.
Qed.

Theorem all_rows_sound N m p test (v : nat -> R) B y :
  all_rows N m p test = true -> IZR p <= y <= IZR p + 1 ->
  (forall row one, test row one = true -> Rabs (sum (S N) (fun i => IZR (row i) * v i)) <= B * IZR one) ->
  Rabs (sum (S N) (fun i => basis N (nodes 0 (IZR m)) i y * v i)) <= B.
Proof.
  unfold all_rows. set (scale := Z.abs _). set (forms := map _ _). set (ones := expand _ _ _ _).
  intros [[Hscale%Z.ltb_lt Hdivides]%andb_prop Hrows]%andb_prop Hy Htest.
  assert (Hones : form_at (y - IZR p) ones = IZR scale).
  { unfold ones. rewrite expand_at, (product_ext _ _ (fun _ => 1)), product_const, pow1; intros; ring. }
  assert (Hbound : Rabs (sum (S N) (fun i => form_at (y - IZR p) (nth i forms []) * v i)) <= B * IZR scale).
  { rewrite <- Hones. apply form_bound; [lra | |].
    - intros i Hi. unfold forms, ones, basis_form. now rewrite nth_tabulated, !expand_length.
    - intros a Ha. apply Htest, (forallb_below _ _ Hrows a Ha). }
  rewrite (sum_ext _ _ (fun i => basis N (nodes 0 (IZR m)) i y * v i * IZR scale)) in Hbound.
  - apply IZR_lt in Hscale. rewrite sum_scale_right, Rabs_mult, (Rabs_pos_eq (IZR scale)) in Hbound; nra.
  - intros i Hi. unfold forms. rewrite nth_tabulated, basis_form_at; [ring | assumption | | assumption].
    apply Z.eqb_eq, (forallb_below _ _ Hdivides i Hi).
Qed.
